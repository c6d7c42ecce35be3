#include "support/random_updates.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

namespace ctc::testing {
namespace {

constexpr const char* trees_and_their_hashes = R"(
data C = R | B
data T = L | One N | Two T T | Node C T N T | Tagged (N * T) | Fn (N -> N) T
data Box = Box T N T
def colour | R => 0 | B => 1
def hash : T -> N
  | L => 1 | One n => n % 1009 | Two a b => (hash a * 3 + hash b) % 1009
  | Node c a n b => (hash a * 5 + n + hash b * 7 + colour c) % 1009
  | Tagged (n, a) => (n + 2 * hash a) % 1009 | Fn f a => f (hash a) % 1009
def grow (x : N) : N -> T
  | 0 => if x % 3 then One x else L
  | d + 1 => let a = grow (x + 1) d in
    if x % 7 == 0 then Two a a else if x % 7 == 1 then Tagged (x, a)
    else if x % 7 == 2 then Two (Fn (fun y => x + y) a) (grow (x + 3) d)
    else Node (if x % 2 then R else B) a x (grow (x + 2) d)
)";

enum class Sort : std::uint8_t { Number, Tree, Colour, Pair, Box };

class UpdateWriter {
 public:
  explicit UpdateWriter(Choices& choices) : choices_(choices) {}

  std::string program() {
    std::string text = trees_and_their_hashes;
    for (std::size_t count = 2 + choices_.below(3); count > 0; --count) text += definition();
    scope_ = {{"k", Sort::Number}, {"x", Sort::Number}, {"t", Sort::Tree}, {"u", Sort::Tree}};
    const std::string next =
        tree_from(functions_.size() - 1, "k (x, if hash u % 3 then t else u) t u");
    const std::string kept = choices_.below(2) == 0 ? "grow (x + k) 3" : term(Sort::Tree, 2);
    return text +
           fmt::format(
               "def main n x = let (h, t, u) = rec (0, grow x 2, grow (x + 1) 3) (fun k (h, t, u) "
               "=>\n  let v = {} in ((h * 31 + hash v) % 1000003, v, {})) n in\n"
               "  h + hash t + hash u\n",
               next, kept);
  }

 private:
  struct Known {
    std::string text;
    Sort sort{};
    bool is_smaller = false;  ///< Than the tree that the current function recurses on.
  };

  std::string definition() {
    const Sort result =
        choices_.among({Sort::Tree, Sort::Tree, Sort::Pair, Sort::Number, Sort::Box});
    constexpr std::array type_names{"N", "T", "C", "N * T", "Box"};
    own_result_ = choices_.below(4) != 0 ? std::optional(result) : std::nullopt;
    scope_ = {{"k", Sort::Number},
              {"p", Sort::Pair},
              {"(snd p)", Sort::Tree},
              {"u", Sort::Tree},
              {"t", Sort::Tree}};
    const std::string body = match("t", true, result, 4);
    own_result_.reset();
    functions_.push_back(result);
    return fmt::format("def f{} (k : N) (p : N * T) (u t : T) : {} =\n  {}\n",
                       functions_.size() - 1, type_names.at(static_cast<std::size_t>(result)),
                       body);
  }

  std::string tree_from(std::size_t function, const std::string& arguments) {
    const std::string call = fmt::format("f{} {}", function, arguments);
    switch (functions_[function]) {
      case Sort::Number:
        return fmt::format("Two (One ({})) u", call);
      case Sort::Pair:
        return fmt::format("(let (m, a) = {} in Two (One m) a)", call);
      case Sort::Box:
        return fmt::format("match {} with | Box a m b => Node R a m b end", call);
      default:
        return call;
    }
  }

  std::string bind(Sort sort, bool is_smaller = false) {
    scope_.push_back({fmt::format("v{}", names_++), sort, is_smaller});
    return scope_.back().text;
  }

  /// A pattern is a term too, and so is it with one part changed.
  std::string pattern(int depth, bool is_smaller) {
    const auto part = [&] {
      return depth > 0 && choices_.below(3) == 0 ? pattern(depth - 1, is_smaller)
                                                 : bind(Sort::Tree, is_smaller);
    };
    const auto number = [&] { return bind(Sort::Number); };
    std::vector<std::string> parts;
    switch (choices_.below(7)) {
      case 0:
      case 1:
      case 2:
        parts = {"Node", choices_.below(2) == 0 ? bind(Sort::Colour) : choices_.among({"R", "B"}),
                 part(), number(), part()};
        break;
      case 3:
        parts = {"Two", part(), part()};
        break;
      case 4:
        parts = {"One", number()};
        break;
      case 5:
        parts = {"Tagged (", number(), ",", part(), ")"};
        break;
      default:
        parts = {"L"};
    }
    scope_.push_back({fmt::format("({})", fmt::join(parts, " ")), Sort::Tree});
    return scope_.back().text;
  }

  std::string match(const std::string& subject, bool is_smaller, Sort sort, int depth) {
    std::string text = fmt::format("(match {} with", subject);
    const std::size_t outside = scope_.size();
    std::vector<std::string> heads;
    for (std::size_t count = 1 + choices_.below(3); count > 0; --count) {
      const std::string shape = pattern(2, is_smaller);
      // A clause that an earlier one hides would be refused.
      if (std::ranges::count(heads, shape.substr(0, 3)) == 0) {
        heads.push_back(shape.substr(0, 3));
        text += fmt::format("\n  | {} => {}", shape, term(sort, depth - 1));
      }
      scope_.resize(outside);
    }
    return text + fmt::format("\n  | _ => {} end)", term(sort, std::min(depth - 1, 1)));
  }

  /// The newest are the likeliest.
  const Known* known(Sort sort, bool must_be_smaller = false) {
    std::vector<const Known*> fitting;
    for (const Known& entry : scope_) {
      if (entry.sort == sort && (entry.is_smaller || !must_be_smaller)) fitting.push_back(&entry);
    }
    if (fitting.empty()) return nullptr;
    const std::size_t back =
        std::min(choices_.below(fitting.size()), choices_.below(fitting.size() + 2));
    return fitting[fitting.size() - 1 - back];
  }

  std::optional<std::string> call(Sort sort, int depth) {
    const Known* smaller = own_result_ == sort ? known(Sort::Tree, true) : nullptr;
    std::size_t callee = functions_.size();
    std::string last = smaller != nullptr ? smaller->text : "";
    if (smaller == nullptr || choices_.below(4) == 0) {
      if (functions_.empty()) return std::nullopt;
      callee = choices_.below(functions_.size());
      if (functions_[callee] != sort) return std::nullopt;
      last = term(Sort::Tree, depth - 1);
    }
    const std::string number = term(Sort::Number, 0);
    const std::string pair = term(Sort::Pair, depth - 2);
    return fmt::format("(f{} {} {} {} {})", callee, number, pair, term(Sort::Tree, depth - 2),
                       last);
  }

  std::string binding(Sort sort, int depth) {
    const Sort bound = choices_.among({Sort::Tree, Sort::Pair, Sort::Box, Sort::Number});
    const std::string value = term(bound, depth - 1);
    const std::size_t outside = scope_.size();
    std::vector<std::string> parts{"let", "", "=", value, "in"};
    if (bound == Sort::Box) {
      parts = {"match",          value, "with | Box", bind(Sort::Tree), bind(Sort::Number),
               bind(Sort::Tree), "=>"};
    } else if (bound == Sort::Pair && choices_.below(3) != 0) {
      parts = {"let (", bind(Sort::Number), ",", bind(Sort::Tree), ") =", value, "in"};
    } else {
      parts[1] = bind(bound);
    }
    const std::string body = term(sort, depth - 1);
    scope_.resize(outside);
    return fmt::format("({} {}{})", fmt::join(parts, " "), body, bound == Sort::Box ? " end" : "");
  }

  std::string filled(std::string_view form, int depth) {
    std::string text = "(";
    for (std::size_t index = 0; index < form.size(); ++index) {
      text +=
          form[index] != '$'
              ? std::string(1, form[index])
              : term(static_cast<Sort>(std::string_view("ntcp").find(form[++index])), depth - 1);
    }
    return text + ")";
  }

  std::string construction(Sort sort, int depth) {
    switch (sort) {
      case Sort::Number:
        return filled(choices_.among({"$n + $n", "$n % 2", "$n < $n", "hash $t", "fst $p",
                                      "$n * 3 + $n", "colour $c"}),
                      depth);
      case Sort::Tree:
        return filled(choices_.among({"Node $c $t $n $t", "Node $c $t $n $t", "Two $t $t", "One $n",
                                      "Tagged $p", "snd $p", "Fn (fun y => y + hash $t) $t"}),
                      depth);
      case Sort::Colour:
        return choices_.among({"R", "B"});
      case Sort::Pair:
        return filled("$n, $t", depth);
      case Sort::Box:
        return filled("Box $t $n $t", depth);
    }
    return "";
  }

  std::string term(Sort sort, int depth) {
    const std::size_t way = depth <= 0 ? 0 : choices_.below(10);
    if (way <= 1) {
      if (const Known* found = known(sort)) return found->text;
    } else if (way <= 4) {
      if (const auto made = call(sort, depth)) return *made;
    } else if (way == 5) {
      const std::string test = filled(choices_.among({"$n % 2", "$n < $n"}), depth - 1);
      const std::string first = term(sort, depth - 1);
      return fmt::format("(if {} then {} else {})", test, first, term(sort, depth - 1));
    } else if (way == 6) {
      const Known subject = *known(Sort::Tree);
      return match(subject.text, subject.is_smaller, sort, depth);
    } else if (way == 7) {
      return binding(sort, depth);
    }
    return construction(sort, depth);
  }

  Choices& choices_;
  std::vector<Sort> functions_;
  std::optional<Sort> own_result_;  ///< Of the function being written, if it may recurse.
  std::vector<Known> scope_;
  unsigned names_ = 0;
};

}  // namespace

std::string random_updates(Choices& choices) { return UpdateWriter(choices).program(); }

}  // namespace ctc::testing
