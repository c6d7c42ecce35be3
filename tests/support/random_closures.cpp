#include "support/random_closures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

#include "support/random_t.hpp"

namespace ctc::testing {
namespace {

// One makes closures, one returns a function and makes none, one only forces, one makes garbage
// before it calls its argument, and the last is work that is not cheap.
constexpr const char* closure_helpers = R"(
def pick : N -> (N -> N) -> N -> N | 0, f => f | k + 1, f => pick k (fun x => f x + 1)
def choose (f g : N -> N) : N -> N -> N | 0 => f | k + 1 => choose g f k
def probe (f g : N -> N) | 0 => 0 | k + 1 => if k % 2 && f k % 3 then probe g f k else probe f g k
def spin (f g : N -> N) | 0 => f 0 + g 1 | k + 1 => if f k then spin (fun x => x + k + 1) g k else g k
def slow n = rec 3 (fun i r => (r * r + i) % 97) (n % 5)
)";

class ClosureLoopGenerator {
 public:
  explicit ClosureLoopGenerator(Choices& choices)
      : choices_(choices),
        function_count_(1 + choices.below(4)),
        loop_count_(1 + choices.below(2)) {}

  std::string program() {
    std::string text = closure_helpers;
    for (std::size_t index = 0; index < loop_count_; ++index) {
      functions_.clear();
      while (functions_.size() < function_count_) declare(functions_, "f");
      numbers_ = {"a", "b"};
      text += fmt::format("def loop{} ({} : N -> N) (a b : N) : N -> N\n", index,
                          fmt::join(functions_, " "));
      std::string result = number(1);
      for (const std::string& function : functions_) result += " + " + function + " 1";
      numbers_.emplace_back("n");
      text += fmt::format("  | 0 => {}\n  | n + 1 => {}\n", result, round(3));
    }
    functions_.clear();
    numbers_ = {"start"};
    return fmt::format("{}def main n start = {}{}\n", text,
                       choices_.among<const char*>({"1 + ", ""}), again());
  }

 private:
  using Names = std::vector<std::string>;

  static std::string declare(Names& names, const char* stem) {
    return names.emplace_back(stem + std::to_string(names.size()));
  }

  std::string any_of(const Names& names) {
    return names[names.size() - 1 - choices_.below(names.size())];
  }

  std::string function(int depth) {
    const std::size_t kind = choices_.below(depth > 0 ? 10 : 4);
    if (kind < 4) return functions_.empty() ? "succ" : any_of(functions_);
    if (kind < 7) {
      const std::string parameter = declare(numbers_, "x");
      const std::string body = number(depth);
      numbers_.pop_back();
      return fmt::format("(fun {0} => {1} + {0})", parameter, body);
    }
    const std::string first = function(depth - 1);
    if (kind == 7) return fmt::format("(pick {} {})", 1 + choices_.below(3), first);
    const std::string test = number(0);
    const std::string second = function(depth - 1);
    return kind == 8
               ? fmt::format("(choose {} {} ({} % 3))", first, second, test)
               : fmt::format("(if {} then {} else {})",
                             choices_.below(2) == 0 ? "slow " + test + " % 2" : test + " == 7",
                             second, first);
  }

  std::string number(int depth) {
    const std::size_t kind = choices_.below(depth > 0 ? 14 : 4);
    if (kind < 3) return any_of(numbers_);
    if (kind == 3) return choices_.below(4) == 3 ? random_numeral(choices_) : "2";
    const std::string first = kind < 10 ? function(depth - 1) : number(depth - 1);
    const std::string second = kind == 8 || kind == 9 ? function(depth - 1) : number(depth - 1);
    switch (kind) {
      case 8:
        return fmt::format("(probe {} {} 4)", first, second);
      case 9:
        return fmt::format("(spin {} {} 3)", first, second);
      case 10:
        return fmt::format("(slow ({} + {}))", first, second);
      case 11:
        return fmt::format("(({} * 3 + {}) % 1009)", first, second);
      case 12:
        return fmt::format("({} + {} % 2)", first, second);
      case 13:
        return fmt::format("(if slow {} < 97 then {} else {})", first, second,
                           unaffordable_term(choices_));
      default:
        return fmt::format("({} {} % 1009)", first, second);
    }
  }

  std::string again() {
    std::string call = fmt::format("loop{}", choices_.below(loop_count_));
    for (std::size_t index = 0; index < function_count_; ++index) {
      const bool stays = index < functions_.size() && choices_.below(2) == 0;
      call += " " + (stays ? functions_[index] : function(2));
    }
    for (int count = 0; count < 2; ++count)
      call += " " + number(static_cast<int>(choices_.below(3)));
    return call + " n";
  }

  std::string round(int depth) {
    switch (choices_.below(depth > 0 ? 8 : 1)) {
      case 0:
        return again();
      case 1:
      case 2:
      case 3: {
        const int period = choices_.among({2, 3, 7, 50, 400});
        const std::size_t phase = choices_.below(3);
        const std::string rare = choices_.below(8) == 7 ? "1 + " + again() : round(depth - 1);
        return fmt::format("(if n % {} == {} then {}\n    else {})", period, phase, rare,
                           round(depth - 1));
      }
      case 4:
      case 5: {
        const std::string needed = number(2);
        return fmt::format("(if {} + 1 then {} else 0)", needed, round(depth - 1));
      }
      default: {
        const std::string value = function(2);
        const std::string name = declare(functions_, "f");
        const std::string body = round(depth - 1);
        functions_.pop_back();
        return fmt::format("(let {} = {} in {})", name, value, body);
      }
    }
  }

  Choices& choices_;
  std::size_t function_count_;
  std::size_t loop_count_;
  Names functions_;
  Names numbers_;
};

}  // namespace

std::string random_closure_loop(Choices& choices) {
  return ClosureLoopGenerator(choices).program();
}

}  // namespace ctc::testing
