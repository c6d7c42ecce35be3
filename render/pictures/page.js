"use strict";

const sequentOf = (step) => step.querySelector(":scope > .sequent");
const typesOf = (step) => [...sequentOf(step).querySelectorAll(".type")];
const premissesOf = (step) => [...step.querySelectorAll(":scope > .above > .step")];
const stepBelow = (step) => step.parentElement.closest(".step");
const linkOf = (step) => step.querySelector(":scope > .above > a");
const targetOf = (link) => document.getElementById(link.hash.slice(1));

// The occurrences that a type continues, and those that continue it, once round any cycle.
function threadOf(type) {
  const start = type.closest(".step");
  const position = typesOf(start).indexOf(type);
  const thread = new Set();

  const climb = (step, at) => {
    const here = typesOf(step)[at];
    if (thread.has(here)) return;
    thread.add(here);
    const link = linkOf(step);
    if (link?.matches(".reference")) climb(targetOf(link), at);
    for (const premiss of premissesOf(step)) {
      typesOf(premiss).forEach((above, index) => {
        if (above.dataset.from === String(at)) climb(premiss, index);
      });
    }
  };

  const descend = (step, at) => {
    const here = typesOf(step)[at];
    thread.add(here);
    if (here.dataset.from !== undefined) descend(stepBelow(step), Number(here.dataset.from));
    if (stepBelow(step)) return;
    const references = document.querySelectorAll(`.reference[href="#${step.id}"]`);
    if (references.length === 1) descend(references[0].closest(".step"), at);
  };

  climb(start, position);
  descend(start, position);
  return [...thread];
}

function litBy(element) {
  const step = element.closest(".sequent, .rule, .above > a")?.closest(".step");
  if (!step) return [];
  const line = document.getElementById(`line${step.dataset.line}`);
  const lit = line ? [line] : [];
  if (element.matches(".type")) return [...lit, ...threadOf(element)];
  return element.matches("a") ? [...lit, sequentOf(targetOf(element))] : lit;
}

function setFolded(step, folded) {
  step.classList.toggle("folded", folded);
  step.querySelector(":scope > button")?.setAttribute("aria-expanded", !folded);
}

let lit = [];
document.addEventListener("mouseover", ({ target }) => {
  for (const element of lit) element.classList.remove("lit");
  lit = litBy(target);
  for (const element of lit) element.classList.add("lit");
});

document.addEventListener("click", ({ target }) => {
  const step = target.closest(".step");
  if (target.matches("button.rule")) {
    setFolded(step, !step.classList.contains("folded"));
  } else if (target.matches(".above > a")) {
    for (let below = targetOf(target); below; below = stepBelow(below)) setFolded(below, false);
  } else if (target.closest(".sequent")) {
    document.getElementById(`line${step.dataset.line}`)?.scrollIntoView({ block: "nearest" });
  }
});

function setDark(dark) {
  document.documentElement.className = dark ? "dark" : "light";
}

const preference = matchMedia("(prefers-color-scheme: dark)");
setDark(preference.matches);
preference.addEventListener("change", ({ matches }) => setDark(matches));
document.getElementById("theme").addEventListener("click", () => {
  setDark(document.documentElement.className !== "dark");
});
