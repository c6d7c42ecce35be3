#include "support/random_arithmetic.hpp"

#include <fmt/format.h>

#include <string_view>

namespace ctc::testing {
namespace {

mpz_class near_power_of_two(Choices& choices) {
  const unsigned bits =
      choices.among({4U, 21U, 31U, 32U, 42U, 62U, 63U, 64U, 65U, 126U, 127U, 128U});
  return (mpz_class(1) << bits) + choices.among({0, -1, 1, -3, -11});
}

/// Each `$` of a form is a smaller term, and each `@` a modulus.
class ArithmeticWriter {
 public:
  explicit ArithmeticWriter(Choices& choices) : choices_(choices) {}

  std::string filled(std::string_view form, int depth) {
    std::string text;
    for (const char letter : form) {
      if (letter == '$' || letter == '@') {
        text += letter == '$' ? term(depth) : modulus();
      } else {
        text += letter;
      }
    }
    return text;
  }

  /// A choice among `leaves`, nested a little.
  std::string branches(std::string_view leaves, int depth) {
    if (depth == 0 || choices_.below(3) == 0)
      return filled(leaves, static_cast<int>(choices_.below(3)));
    const std::string test = condition();
    const std::string first = branches(leaves, depth - 1);
    return fmt::format("(if {} then {} else {})", test, first, branches(leaves, depth - 1));
  }

 private:
  std::string condition() {
    return filled(choices_.among({"a % 2", "b % 2 == 0", "a < b", "i % 3", "a > @", "$ == $"}), 0);
  }

  std::string modulus() {
    if (choices_.below(2) == 0) return near_power_of_two(choices_).get_str();
    return choices_.among({"1000003", "x", "2", "1000000007", "(i % 4)", "(2 ^ 100)", "(x + i)"});
  }

  std::string term(int depth) {
    if (depth == 0 || choices_.below(8) == 0) {
      if (choices_.below(12) == 11) return near_power_of_two(choices_).get_str();
      return choices_.among({"a", "b", "i", "a", "b", "x", "1", "2", "3"});
    }
    if (choices_.below(8) == 0) {
      const std::string test = condition();
      return fmt::format("(if {} {})", test, filled("then $ else $", depth - 1));
    }
    const char* form = choices_.among({"$ + $",
                                       "$ * i + $",
                                       "$ + 2 * $",
                                       "a + b + a",
                                       "b + b + $",
                                       "a / 2",
                                       "3 * a + 1",
                                       "$ - $",
                                       "$ * $ % @",
                                       "($ * $ * $ + $) % @",
                                       "($ * $ + $ * $) % @",
                                       "($ ^ 3 + $) % @",
                                       "($ + $) % @",
                                       "$ * $ / @",
                                       "$ + i * i * i * x",
                                       "min $ $",
                                       "max $ $",
                                       "$ % @",
                                       "$ / $",
                                       "$ * $ < $ * $",
                                       "(i % 5) ^ ($ % 70)",
                                       "2 ^ ($ % 130)",
                                       "$ * (i % 3) + $ * (2 - i % 3)"});
    return fmt::format("({})", filled(form, depth - 1));
  }

  Choices& choices_;
};

}  // namespace

std::string random_arithmetic(Choices& choices) {
  ArithmeticWriter writer(choices);
  const std::string result = choices.among({"a + 3 * b", "a", "b"});
  switch (choices.below(4)) {
    case 0:
      return fmt::format(
          "def go x : N -> N -> N -> N | 0, a, b => {}\n  | i + 1, a, b => {}\n"
          "def main n x = go x n x 1",
          result, writer.branches("go x i $ $", 3));
    case 1:
      return fmt::format(
          "def go x i a b | 0 => {0} | k + 1 => if i == 120 then {0} else {1}\n"
          "def main n x = go x 0 2 x n",
          result, writer.branches("go x (i + 1) $ $ k", 2));
    case 2:
      return fmt::format("def main n x = let (a, b) = rec (x, 1) (fun i (a, b) => {}) n in {}",
                         writer.branches("($, $)", 2), result);
    default:
      return fmt::format(
          "def inner b x n = rec x (fun i a => {}) n\n"
          "def main n x = sum (map (fun k => inner (k + x) x (n / k)) [1, 2, 5])",
          writer.branches("$", 3));
  }
}

std::vector<Numbers> arithmetic_tuples(Choices& choices) {
  std::vector<Numbers> tuples{{0, 1}, {3, 0}, {150, 7}};
  for (const int count : {1, 2, 3, 5, 9, 30, 100})
    tuples.push_back({count, near_power_of_two(choices)});
  return tuples;
}

}  // namespace ctc::testing
