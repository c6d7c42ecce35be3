#include "support/random_loops.hpp"

#include <fmt/format.h>

#include <vector>

#include "support/random_t.hpp"

namespace ctc::testing {
namespace {

class LoopGenerator {
 public:
  explicit LoopGenerator(Choices& choices) : choices_(choices) {}

  std::string program() {
    std::string text;
    for (const std::size_t count = 1 + choices_.below(3); defined_ < count; ++defined_) {
      text += fmt::format(fmt::runtime(loop()), fmt::arg("f", fmt::format("f{}", defined_))) + "\n";
    }
    return text + fmt::format("def main x n = f{} {}\n", defined_ - 1,
                              choices_.among<const char*>({"x n", "x n", "n x"}));
  }

  /// Loops over arithmetic that is itself loops, each lazy in one operand.
  std::string lazy_program() {
    is_lazy_ = true;
    const Names names{"x", "y", "k"};
    const std::string base = term({"x", "y"}, 1);
    const std::string first = step("r", names);
    std::string loop = fmt::format("rec {} (fun k r => {}) n", base, first);
    if (choices_.below(3) == 2) {
      const std::string second = step("s", {"x", "r", "y", "k"});
      loop = fmt::format("rec (fun r s => {}) (fun k go r s => go {} {}) n {} 0",
                         term({"r", "s"}, 1), first, second, base);
    }
    return fmt::format(
        "def f0 x y = rec x (fun _ r => succ r) y\n"
        "def f1 x y = rec 0 (fun _ r => f0 r x) y\n"
        "def f2 | x + 1, y + 1 => succ (f2 x y) | _, _ => 0\n"
        "def f (x y n : N) : N = {}\n"
        "def never = 2 ^ 2 ^ 70\n"
        "def main x y n = f (if x < 4 then x else never) (if y < 4 then y else never) n\n",
        loop);
  }

 private:
  using Names = std::vector<std::string>;

  std::string atom(const Names& names) {
    if (choices_.below(3) < 2) return names[choices_.below(names.size())];
    return choices_.below(8) == 7 ? random_numeral(choices_) : std::to_string(choices_.below(4));
  }

  std::string term(const Names& names, int depth) {
    if (depth == 0 || choices_.below(3) == 0) return atom(names);
    const std::string left = term(names, depth - 1);
    const std::string right = term(names, depth - 1);
    if (is_lazy_ && choices_.below(4) == 3) {
      const std::string test = atom(names);
      return choices_.below(2) == 0 ? fmt::format("(if {0} then {0} * {1} else 0)", test, left)
                                    : fmt::format("(if {} then {} else {})", test, left, right);
    }
    switch (choices_.below(12)) {
      case 6:
        return fmt::format("({} ^ ({} % 9))", left, right);
      case 7:
        return fmt::format("({} ^ {})", 2 + choices_.below(2), names.back());
      case 8:
        return fmt::format("({} {} {})", left,
                           choices_.among<const char*>({"-", "/", "%", "==", "<", ">="}), right);
      case 9:
        return fmt::format("(if ({} + {}) % {} then {} else {})", names.back(), choices_.below(3),
                           atom(names), left, right);
      case 10:
        return fmt::format("({} % 2)", names.back());
      default:
        return joined(left, right);
    }
  }

  std::string joined(const std::string& left, const std::string& right) {
    if (is_lazy_ && choices_.below(3) > 0)
      return fmt::format("(f{} {} {})", choices_.among({1, 1, 1, 0, 2}), left, right);
    if (defined_ > 0 && choices_.below(2) == 1)
      return fmt::format("(f{} {} {})", choices_.below(defined_), left, right);
    return fmt::format("({} {} {})", left, choices_.among<const char*>({"+", "+", "*"}), right);
  }

  /// The next value of `r`, in which `names` may help. The last of them is the counter.
  std::string step(const std::string& r, const Names& names) {
    const std::string q = term(names, static_cast<int>(choices_.below(3)));
    const std::string a = atom(names);
    switch (choices_.below(16)) {
      case 0:
        return fmt::format("(succ {})", r);
      case 1:
      case 2:
        return fmt::format("({} + {})", r, q);
      case 3:
      case 4:
        return fmt::format("({} * {} + {})", a, r, q);
      case 5:
        return fmt::format("({} - {})", r, q);
      case 6:
        return fmt::format("({} - {})", a, r);
      case 7:
        return fmt::format("(({} + {}) % {})", r, q, a);
      case 8:
        return fmt::format("(if {} then {} else {})", r, a, atom(names));
      case 9: {
        // A limit that depends on the state is a near miss.
        const std::string limit = choices_.below(4) == 3 ? joined("(s + 20)", a) : a;
        return fmt::format("(let s = {} + 1 in if s {} {} then 0 else s)", r,
                           choices_.among<const char*>({"==", "==", ">="}), limit);
      }
      case 10:
        return fmt::format("(let s = {} in if {} then s + {} else s)", r, q, a);
      case 11:
        return fmt::format("({} {} {})", choices_.among<const char*>({"min", "max", "div"}), r, q);
      case 12:
        return q;
      case 13:
        return joined(q, r);
      case 15:
        return fmt::format("({} + {})", choices_.below(2) == 0 ? joined(a, r) : joined(r, a), q);
      default:
        return joined(r, q);
    }
  }

  /// A definition of `{f} x n`.
  std::string loop() {
    const std::string base = term({"x"}, 1);
    const Names names{"x", "k"};
    switch (choices_.below(10)) {
      case 0:
      case 1:
        return "def {f} x n = rec " + base + " (fun k r => " + step("r", names) + ") n";
      case 2: {
        const std::string first = step("a", names);
        const std::string second = step("b", {"x", "a", "k"});
        const std::string next =
            choices_.below(4) == 3 ? second + " " + first : first + " " + second;
        const std::string result = term({"a", "b"}, 1);
        return "def {f} x n = rec (fun a b => " + result + ") (fun k go a b => go " + next +
               ") n " + base + " 1";
      }
      case 3: {
        const std::string stride = std::to_string(1 + choices_.below(3));
        const std::string argument = step("x", {"k"});
        return "def {f} | x, k + " + stride + " => " + step("({f} " + argument + " k)", names) +
               " | x, k => " + term(names, 1);
      }
      case 4: {
        const std::string call =
            choices_.among<const char*>({"({f} x k)", "({f} k x)", "({f} (x + 1) k)"});
        return "def {f} | x + 1, k + 1 => " + step(call, names) + " | x, k => " + term(names, 1);
      }
      case 5:
        return "def {f} | x, 0 => " + base + " | x, k + 1 => " + step("({f} k x)", names);
      case 6: {
        const std::string first = step("({f}' x k)", names);
        return "def {f} | x, 0 => " + base + " | x, k + 1 => " + first +
               "\ndef {f}' | _, 0 => 1 | x, k + 1 => " + step("({f} x k)", names);
      }
      case 8: {
        const std::string call = "({f} " + term({"k"}, 1) + " k)";
        return "def {f} | x, 0 => " + base + " | x, k + 1 => " + step(call, names);
      }
      case 7:
        return "def {f} | x, 0 => " + step("x", {"0"}) + " | 0, k + 1 => {f} " + atom({"k"}) +
               " k | x + 1, k + 1 => {f} ({f} x (k + 1)) k";
      default:
        return "def {f} x n = if n == 0 then " + base + " else if x then {f} " + step("x", {"n"}) +
               " (n - 1) else {f} 2 (n - 1)";
    }
  }

  Choices& choices_;
  std::size_t defined_ = 0;
  bool is_lazy_ = false;
};

}  // namespace

std::string random_loops(Choices& choices) { return LoopGenerator(choices).program(); }

std::string random_lazy_loop(Choices& choices) { return LoopGenerator(choices).lazy_program(); }

}  // namespace ctc::testing
