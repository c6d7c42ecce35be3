// Uses a page as its reader would, and replaces it by a list of what worked.
{
  const all = (selector) => [...document.querySelectorAll(selector)];
  const shown = () => all(".sequent").filter((sequent) => sequent.checkVisibility()).length;
  const background = (element) => getComputedStyle(element).backgroundColor;
  const point = (element) => element.dispatchEvent(new MouseEvent("mouseover", { bubbles: true }));
  const worked = [];
  const check = (what, holds) => holds && worked.push(what);

  const back = document.querySelector("a.back-edge");
  const companion = document.querySelector(back.hash);
  const rule = companion.querySelector(":scope > button");
  const whole = shown();
  rule.click();
  check("folds", shown() < whole && !back.checkVisibility());
  rule.click();
  check("unfolds", shown() === whole);

  const type = companion.querySelector(":scope > .sequent > .type");
  const plain = background(type);
  point(type);
  const lit = all(".type.lit").length;
  check("lights a thread", lit > 2 && lit < all(".type").length && background(type) !== plain);
  check("lights a line", all("aside .lit").length === 1);

  back.click();
  check("follows", document.querySelector(":target") === companion);

  const paper = background(document.body);
  document.getElementById("theme").click();
  check("changes theme", background(document.body) !== paper);

  point(document.body);
  const colours = new Set(all(".step:not(:target) > .sequent").map(background));
  check("lights a bad loop", colours.size > 1);

  document.body.textContent = `\nprobe: ${worked.join(", ")}\n`;
}
