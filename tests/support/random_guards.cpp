#include "support/random_guards.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace ctc::testing {
namespace {

/// A guard under which a step ends a loop, and variants of each that may not.
struct Idiom {
  std::array<const char*, 3> guards;
  std::array<const char*, 3> steps;  ///< The next `x` and `y`.
};

constexpr auto idioms = std::to_array<Idiom>({
    {{"x > 0", "x >= 0", "x != 1"}, {"(x - 1) y", "(x - y) y", "(x - 1 + y % 2) y"}},
    {{"x >= 2", "x >= 1", "y >= 2"}, {"((x + 1) / 2) y", "(x / 2 + 1) y", "(x - x / 3) y"}},
    {{"y != 0", "x != 0", "x + y != 0"}, {"y (x % y)", "(x % y) y", "y (y % x)"}},
    {{"y > 1 && x > 0", "y > 0 && x > 0", "y > 1 || x > 0"},
     {"(x / y) y", "(x / y + 1) y", "(x / (y - 1)) y"}},
    {{"y > 0 && x >= y", "x >= y", "y > 0"}, {"(x - y) y", "(x - y + 1) y", "(y - x) y"}},
    {{"x < y", "x != y", "x <= y"}, {"(x + 1) y", "(x + z) y", "(x + 1) (y + x % 2)"}},
    {{"x * x <= y", "x * z <= y", "x / 2 <= y"}, {"(x + 1) y", "(x * 2) y", "(x * x + 1) y"}},
    {{"x > 0 && x < y", "x < y", "x > 1 && x <= y"}, {"(2 * x) y", "(x * x) y", "(x * z) y"}},
    {{"x + 1 < y", "x < y", "x <= y"},
     {"((x + y) / 2) y", "x ((x + y + 1) / 2)", "((x + y) / 2 + 1) y"}},
    {{"min x y > 0", "max x y > 0", "x - y"},
     {"(max x y - min x y) (min x y)", "(max x y - 1) (max x y)", "y (x - 1)"}},
    {{"2 ^ x <= y", "z ^ x <= y", "x ^ 2 <= y"}, {"(x + 1) y", "(x + 1) (y + 1)", "(x + y % 2) y"}},
    {{"not (less x 1)", "not (less x 0)", "less y x"},
     {"(minus x 1) y", "(minus x y) y", "(half (x + 1)) y"}},
    {{"x > 0", "x > y", "y > 0"},
     {"(f (x - 1) y z) y", "(x - 1) (f (x - 1) y z % 4)", "(f (x - 1) y z - 1) y"}},
});

constexpr const char* helpers =
    "def minus | x + 1, y + 1 => minus x y | x, _ => x\n"
    "def half | n + 2 => half n + 1 | _ => 0\n"
    "def less x y = x < y\n";

std::size_t variant(Choices& choices) { return choices.among<std::size_t>({0, 0, 0, 0, 1, 2}); }

/// The same with the parts of `x` and `y` exchanged.
std::string mirrored(std::string text) {
  const auto is_letter = [&](std::size_t at) {
    return at < text.size() && text[at] >= 'a' && text[at] <= 'z';
  };
  for (std::size_t at = 0; at < text.size(); ++at) {
    if ((text[at] == 'x' || text[at] == 'y') && !is_letter(at - 1) && !is_letter(at + 1))
      text[at] = text[at] == 'x' ? 'y' : 'x';
  }
  return text;
}

std::string guarded_call(Choices& choices, const char* callee, const std::string& otherwise) {
  const Idiom& idiom = idioms.at(choices.below(idioms.size()));
  std::string guard = idiom.guards.at(variant(choices));
  std::string step = idiom.steps.at(variant(choices));
  const std::size_t twist = choices.below(12);
  if (twist == 1) guard = random_arithmetic(choices, 2);
  if (twist == 2) guard += " && " + random_arithmetic(choices, 2);
  if (twist == 3) step = random_arithmetic(choices, 2) + " y";
  if (twist == 4) step = mirrored(step);
  if (twist == 5) {
    guard = "z > 0";
    step = random_arithmetic(choices, 1) + " " + random_arithmetic(choices, 1);
  }
  const std::string call = fmt::format("{} {} {}", callee, step, twist == 5 ? "(z / 2)" : "z");
  switch (choices.below(6)) {
    case 1:
      return fmt::format("(let stop = not ({}) in if stop then {} else 1 + {})", guard, otherwise,
                         call);
    case 2:
      return fmt::format("(if ({}) && {} % 2 then y else {})", guard, call, otherwise);
    case 3:
      return fmt::format("(match {} with | 0 => {} | _ => {} end)", guard, otherwise, call);
    default:
      return fmt::format("(if {} then {} else {})", guard, call, otherwise);
  }
}

std::string body_calling(Choices& choices, const char* callee) {
  std::string body = choices.among({"x", "(x + 2 * y)", "0", "(x - 1)"});
  for (std::size_t left = choices.among<std::size_t>({1, 1, 2}); left > 0; --left)
    body = guarded_call(choices, callee, body);
  return body;
}

}  // namespace

std::string random_arithmetic(Choices& choices, unsigned depth) {
  if (depth == 0 || choices.below(5) == 0)
    return choices.among({"x", "y", "x", "y", "1", "2", "0", "3"});
  const std::string left = random_arithmetic(choices, depth - 1);
  const std::string right = random_arithmetic(choices, depth - 1);
  const std::size_t kind = choices.below(8);
  if (kind == 7) return fmt::format("({} {} {})", choices.among({"min", "max"}), left, right);
  if (kind == 6) return fmt::format("({} ^ min {} 3)", left, right);
  return fmt::format("({} {} {})", left,
                     choices.among({"-", "+", "/", "%", "*", "-", "/", "%", "<",
                                    "<=", "==", "!=", ">", ">=", "&&", "||"}),
                     right);
}

std::string random_guarded_program(Choices& choices) {
  const std::size_t shape = choices.below(6);
  const std::string body = body_calling(choices, shape == 1 ? "g" : "f");
  if (shape == 2) {
    return fmt::format("{}def main a b c = let rec f x y z = {} in f {} {} c\n", helpers, body,
                       choices.among({"a", "0", "1", "(a + 1)", "(min a b)"}),
                       choices.among({"b", "(b + 2)"}));
  }
  std::string text = fmt::format("{}def f x y z = {}\n", helpers, body);
  if (shape == 1)
    text +=
        "def g x y z = " + (choices.below(2) == 0 ? "f x y z" : body_calling(choices, "f")) + "\n";
  return text + "def main a b c = f a b c\n";
}

}  // namespace ctc::testing
