#include "support/random_recurrences.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "support/random_t.hpp"

namespace ctc::testing {
namespace {

class RecurrenceGenerator {
 public:
  explicit RecurrenceGenerator(Choices& choices)
      : choices_(choices),
        order_(choices.among({2U, 1U, 2U, 3U, 2U, 3U, 4U, 2U, 1U, 5U, 3U, 8U})),
        has_modulus_(choices.below(2) == 1),
        has_lazy_products_(choices.below(4) == 3),
        has_misses_(choices.below(5) == 4),
        has_counting_value_(choices.below(5) == 4),
        modulus_(modulus()) {
    while (names_.size() < order_) names_.push_back(fmt::format("v{}", names_.size()));
  }

  /// Defines `f x y z n`.
  std::string definitions() {
    switch (choices_.below(12)) {
      case 0:
      case 1:
        return accumulators();
      case 2:
        return counting_up();
      case 3:
        return function_type();
      case 4:
      case 5:
        return returned_record();
      case 6:
        return record_accumulator();
      case 7:
        return clauses();
      case 8:
        return guarded_calls();
      case 9:
        return mutual_results();
      case 10:
        return mutual_accumulators();
      default:
        return running_total();
    }
  }

 private:
  using Texts = std::vector<std::string>;

  static std::string spaced(const Texts& texts) { return fmt::format("{}", fmt::join(texts, " ")); }

  std::string operand() { return choices_.among<const char*>({"x", "y", "z"}); }

  std::string modulus() {
    switch (choices_.below(6)) {
      case 0:
      case 1:
        return "z";
      case 2:
        return choices_.among<const char*>({"(z + 2)", "(2 ^ 64)", "(2 ^ 64 - 59)", "(y * z)"});
      case 3:
        return random_numeral(choices_);
      default:
        return choices_.among<const char*>({"1000003", "10", "4294967296"});
    }
  }

  std::string constant() {
    if (choices_.below(2) == 0) return std::to_string(choices_.among({1, 2, 0, 3}));
    if (choices_.below(4) < 3) return operand();
    if (choices_.below(2) == 0) return random_numeral(choices_);
    return choices_.among<const char*>(
        {"(x + y)", "(x * y)", "(x - 1)", "(if x then y else 1)", "(times x y)", "(2 ^ (y % 5))"});
  }

  std::string product(const std::string& weight, const std::string& value) {
    if (!has_lazy_products_ || choices_.below(2) == 0) return fmt::format("{} * {}", weight, value);
    return choices_.below(2) == 0 ? fmt::format("times {} {}", weight, value)
                                  : fmt::format("times {} {}", value, weight);
  }

  std::string near_miss(const std::string& value, const std::string& other) {
    return fmt::format(
        fmt::runtime(choices_.among<const char*>(
            {"({0} - {1})", "{0} * {1} % 11", "{0} % 7", "{0} / 2", "k % 2", "k * {0}", "({0} - 1)",
             "(if {0} then {1} else 1)", "(9 - k)", "max {0} {1}", "(if x then {0} else {1})"})),
        value, other);
  }

  std::string reduced(const std::string& term) {
    return has_lazy_products_ && choices_.below(2) == 1
               ? fmt::format("(remainder ({}) {})", term, modulus_)
               : fmt::format("(({}) % {})", term, modulus_);
  }

  std::string summand(const Texts& values) {
    const std::string& value = values[choices_.below(values.size())];
    if (has_misses_ && choices_.below(4) == 3)
      return near_miss(value, values[choices_.below(values.size())]);
    if (has_counting_value_ && choices_.below(3) == 2) return product(values.back(), value);
    switch (choices_.below(10)) {
      case 4:
      case 5:
      case 6:
        return product(constant(), value);
      case 7:
        return constant();
      case 8:
        return choices_.among<const char*>({"k", "k * k", "x * k", "k * (k + 1) * k"});
      case 9:
        return has_modulus_ ? reduced(product(constant(), value)) : value;
      default:
        return value;
    }
  }

  /// In terms of `values`, and of the counter `k`.
  std::string step(const Texts& values) {
    Texts summands;
    for (const std::size_t count = choices_.among({2U, 1U, 2U, 3U}); summands.size() < count;)
      summands.push_back(summand(values));
    const std::string sum = fmt::format("{}", fmt::join(summands, " + "));
    return has_modulus_ && choices_.below(8) < 7 ? reduced(sum) : "(" + sum + ")";
  }

  Texts steps(const Texts& values) {
    const bool shifts = choices_.below(2) == 0;
    Texts next;
    for (std::size_t index = 1; index <= order_; ++index) {
      const bool copies = shifts ? index < order_ : choices_.below(4) == 3;
      next.push_back(copies ? values[index % order_] : step(values));
    }
    if (has_counting_value_)
      next.back() = fmt::format("({} + {})", values.back(), choices_.below(3));
    return next;
  }

  Texts initial_values() {
    Texts values;
    while (values.size() < order_) values.push_back(constant());
    return values;
  }

  std::string result() {
    const std::string first = names_[choices_.below(order_)];
    const std::string second = names_[choices_.below(order_)];
    return fmt::format(fmt::runtime(choices_.among<const char*>(
                           {"{0}", "{0}", "{0} + 3 * {1}", "if y then {0} else {1}"})),
                       first, second);
  }

  std::string started(const std::string& counters) {
    return fmt::format("\ndef f x y z n = go x y z {} {}", counters, spaced(initial_values()));
  }

  std::string accumulators() {
    const std::string next = spaced(steps(names_));
    const std::string exit = result();
    const std::string other_exit = result();
    const char* tested_afterwards =
        "match n with | 0 => {1} | k + 1 => let r = go x y z k {0} in if k == x then {2} else r "
        "end";
    const char* shape = choices_.among<const char*>(
        {"match n with | 0 => {1} | k + 1 => go x y z k {0} end",
         "if n == 0 then {1} else let k = n - 1 in go x y z k {0}",
         "match n with | k + 3 => go x y z k {0} | k => k + ({1}) end",
         "match n with | 0 => {1} | 1 => {2} | k + 1 => go x y z k {0} end",
         "if n < 2 then {1} else if x == 1 then {2} else let k = n in go x y z (n - 2) {0}",
         tested_afterwards});
    return fmt::format("def go (x y z n {} : N) : N = ", spaced(names_)) +
           fmt::format(fmt::runtime(shape), next, exit, other_exit) + started("n");
  }

  std::string counting_up() {
    const std::string call = fmt::format("go x y z (k + {}) n", choices_.among({1, 1, 2}));
    const std::string again = call + " " + spaced(steps(names_));
    const std::string exit = result();
    const char* shape = choices_.among<const char*>(
        {"if k < n then {0} else {1}", "if k >= n then {1} else {0}", "if k <= n then {0} else {1}",
         "if k == n then {1} else if k > n then 7 else {0}",
         "if k < n && k < x + 20 then {0} else k + ({1})"});
    const std::string start = choices_.among<const char*>({"0 n", "1 n", "(y % 3) n"});
    return fmt::format("def go (x y z k n {} : N) : N = ", spaced(names_)) +
           fmt::format(fmt::runtime(shape), again, exit) + started(start);
  }

  std::string function_type() {
    const std::string next = spaced(steps(names_));
    const std::string exit = result();
    return fmt::format(
        "def f (x y z n : N) = rec (fun ({0} : N) => {1}) (fun k go {0} => go {2}) n {3}",
        spaced(names_), exit, next, spaced(initial_values()));
  }

  /// A tuple, nested pairs or a declared type.
  [[nodiscard]] std::string record(const Texts& fields, std::size_t style) const {
    if (style == 0 || order_ == 1) return "(R " + spaced(fields) + ")";
    if (style == 1 || order_ == 2) return fmt::format("({})", fmt::join(fields, ", "));
    return fmt::format("({}, ({}))", fields[0], fmt::join(fields.begin() + 1, fields.end(), ", "));
  }

  /// Defines `advance`, `start` and `finish` on a record.
  std::string record_functions() {
    const std::size_t style = choices_.below(3);
    const std::string next = record(steps(names_), style);
    const std::string exit = result();
    return fmt::format(
        "data R = R {0}\n"
        "def advance (x y z k : N) p = match p with | {1} => {2} end\n"
        "def finish (y : N) p = match p with | {1} => {3} end\n"
        "def start (x y z : N) = {4}\n",
        spaced(Texts(order_, "N")), record(names_, style), next, exit,
        record(initial_values(), style));
  }

  std::string returned_record() {
    const std::string functions = record_functions();
    return functions +
           choices_.among<const char*>(
               {"def f x y z n = finish y (rec (start x y z) (advance x y z) n)",
                "def f x y z n = finish y (iter (advance x y z 2) n (start x y z))",
                "def g x y z | 0 => start x y z | k + 1 => advance x y z k (g x y z k)\n"
                "def f x y z n = finish y (g x y z n)",
                "def g x y z n = if n < 2 then start x y z else advance x y z n (g x y z (n - 2))\n"
                "def f x y z n = finish y (g x y z n)"});
  }

  std::string record_accumulator() {
    const std::string functions = record_functions();
    return functions +
           choices_.among<const char*>(
               {"def g x y z | 0, p => p | k + 1, p => g x y z k (advance x y z k p)\n"
                "def f x y z n = finish y (g x y z n (start x y z))",
                "def g x y z k n p =\n"
                "  if k < n then g x y z (k + 1) n (advance x y z k p) else finish y p\n"
                "def f x y z n = g x y z 0 n (start x y z)"});
  }

  /// Calls at each distance up to the order. `shape` has that distance, and what it leaves.
  Texts earlier_terms(const char* shape) const {
    Texts calls;
    for (std::size_t back = 1; back <= order_; ++back)
      calls.push_back(fmt::format(fmt::runtime(shape), back, order_ - back));
    return calls;
  }

  std::string clauses() {
    std::string text = "def f (x y z : N)";
    for (std::size_t index = 0; index < order_; ++index)
      text += fmt::format(" | {} => {}", index, constant());
    const Texts calls = earlier_terms(choices_.among<const char*>(
        {"(f x y z (k + {1}))", "(f x y z (k + {1}))", "(f y x z (k + {1}))"}));
    return text + fmt::format(" | k + {} => {}", order_, step(calls));
  }

  std::string guarded_calls() {
    const std::string base = constant();
    if (choices_.below(3) == 2) {
      return fmt::format(
          "def g (x y z k n : N) : N = if k >= n then k + {} else {}\ndef f x y z n = g x y z 0 n",
          base, step(earlier_terms("(g x y z (k + {0}) n)")));
    }
    const std::string body = fmt::format("if k < {} then k + {} else {}", order_, base,
                                         step(earlier_terms("(f x y z (k - {0}))")));
    return "def f (x y z k : N) : N = " + (has_modulus_ && choices_.below(3) == 2
                                               ? fmt::format("({}) % {}", body, modulus_)
                                               : body);
  }

  std::string mutual_results() {
    Texts calls;
    for (std::size_t index = 0; index < order_; ++index)
      calls.push_back(fmt::format("(g{} x y z k)", index));
    const Texts next = steps(calls);
    std::string text;
    for (std::size_t index = 0; index < order_; ++index) {
      // Some wait for a longer count, or call a later one at their own.
      const std::size_t stride = choices_.among({1U, 1U, 1U, 2U});
      const std::string beside = index + 1 < order_ && !has_modulus_ && choices_.below(4) == 3
                                     ? fmt::format(" + g{} x y z (k + {})", index + 1, stride)
                                     : "";
      text += fmt::format("def g{} (x y z : N) | k + {} => {}{} | _ => {}\n", index, stride,
                          next[index], beside, constant());
    }
    return text + "def f x y z n = g0 x y z n";
  }

  std::string mutual_accumulators() {
    std::string text;
    for (const auto& [own, other] : {std::pair{"go", "other"}, std::pair{"other", "go"}}) {
      const std::string next = spaced(steps(names_));
      text += fmt::format(
          "\ndef {} (x y z n {} : N) : N = match n with | 0 => {} | k + 1 => {} x y z k {} end",
          own, spaced(names_), result(), other, next);
    }
    return text + started("n");
  }

  std::string running_total() {
    const std::string next = spaced(steps(names_));
    const std::string sum = fmt::format("{} + go x y z k {}", summand(names_), next);
    const std::string exit = result();
    const std::string again = has_modulus_ ? reduced(sum) : sum;
    return fmt::format("def go (x y z n {} : N) : N = match n with | 0 => {} | k + 1 => {} end",
                       spaced(names_), exit, again) +
           started("n");
  }

  Choices& choices_;
  std::size_t order_;
  bool has_modulus_;
  bool has_lazy_products_;
  bool has_misses_;
  bool has_counting_value_;  ///< The last value changes by a constant, and is a factor.
  std::string modulus_;
  Texts names_;
};

}  // namespace

std::string random_recurrence(Choices& choices, bool has_stand_ins) {
  const std::string definitions = RecurrenceGenerator(choices).definitions();
  return "def times x y = if y then y * x else 0\n"
         "def remainder x m = if x then x % m else 0\n"
         "def operand | 4 => 2 ^ 2 ^ 70 | 5 => 2 ^ 9000 | i => i\n" +
         definitions + "\ndef main x y z n = " +
         (has_stand_ins ? "f (operand x) (operand y) (operand z) n" : "f x y z n") +
         choices.among({"", "", "", " % 1009", " % z", " * y % 6"}) + "\n";
}

}  // namespace ctc::testing
