#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/programs.hpp"

namespace ctc::testing {
namespace {

/// A derivation with the given root, and leaves for it to use.
std::string with_root(const std::string& root) {
  return fmt::format(
      "def minus x y = x - y\n"
      "derivation main {{\n root : {}\n"
      " seven : => N by num 7   same : N => N by id   next : N => N by succ\n"
      " minus : N, N => N by use minus   three : N, N, N => N by struct 1 3 (minus)\n"
      " plus_one : => N -> N by R (next)   at_seven : N -> N => N by L (seven, same)\n}}",
      root);
}

TEST_CASE("each rule computes by its axiom") {
  const auto [root, arguments, value] = GENERATE(table<const char*, Numbers, const char*>({
      {"=> N by zero", {}, "0"},
      {"=> N by num 99999999999999999999", {}, "99999999999999999999"},
      {"N => N by id", {4}, "4"},
      {"N => N by succ", {4}, "5"},
      {"N, N => N by ex (minus)", {2, 9}, "7"},
      {"N, N, N => N by ex 1 (three)", {1, 9, 4}, "5"},
      {"N, N => N by wk (same)", {2, 9}, "2"},
      {"N, N => N by wk 1 (same)", {2, 9}, "9"},
      {"N, N => N by cntr (three)", {9, 2}, "7"},
      {"N => N by struct (seven)", {1}, "7"},
      {"N, N => N by struct 2 2 1 (three)", {2, 9}, "7"},
      {"=> N by cut (seven, next)", {}, "8"},
      {"=> N by cut (plus_one, at_seven)", {}, "8"},
      {"N => N -> N by R (minus)", {9, 2}, "7"},
      {"N => N by cond (seven, same)", {0}, "7"},
      {"N, N => N by cond 1 (next, minus)", {9, 2}, "6"},
      {"N => N by rec (seven, minus)", {10}, "5"},
      {"N => N -> N by use add", {3, 4}, "7"},
      {"N, N => N by use max", {3, 4}, "4"},
  }));
  INFO(root);
  CHECK(value_of(with_root(root), arguments, System::CT) == value);
}

TEST_CASE("a step that is not an instance of its rule is refused where it stands") {
  const auto [root, message] = GENERATE(table<const char*, const char*>({
      {"N, N => N by id", "concludes `σ => σ`"},
      {"N -> N => N by id", "concludes `σ => σ`"},
      {"N => N by zero", "concludes `=> N`"},
      {"=> N -> N by succ", "concludes `N => N`"},
      {"N => N by ex (same)", "needs a type at position 2"},
      {"=> N by wk (seven)", "needs a type at position 1"},
      {"N => N by wk 2 (seven)", "names a position"},
      {"N => N by struct 0 (same)", "names a position"},
      {"N => N by wk (same)", "needs `=> N` as its premiss"},
      {"N => N by cntr (same)", "needs `N, N => N`"},
      {"N => N by cut (seven, minus)", "needs `N => N` as its left premiss"},
      {"=> N by cut (plus_one, same)", "needs `N -> N => N` as its right premiss"},
      {"N => N by L (seven, same)", "a function type at position 1"},
      {"N => N by R (same)", "a function type to the right"},
      {"N -> N => N by cond (seven, same)", "`N` at position 1"},
      {"N => N by rec (seven, same)", "needs `N, N => N` as its right premiss"},
      {"N => N by cut (same)", "has 2 premisses, but this step gives 1"},
      {"N => N by id (same)", "has 0 premisses"},
      {"N => N by use minus", "`minus` has type `N -> N -> N`"},
      {"N => N by use main", "`use` cannot close a cycle"},
      {"N => N by wk (nowhere)", "no step of this derivation has the label `nowhere`"},
      {"N => N by guess", "expected a rule"},
      {"a => a by id", "type variable"},
  }));
  INFO(root);
  CHECK_THAT(refusal_of(with_root(root), System::CT), StartsWith("test:3:") && has(message));
}

TEST_CASE("a derivation of T has no cond and no cycle") {
  CHECK_THAT(refusal_of(with_root("N => N by cond (seven, same)")), has("`cond` belongs to CT"));
  CHECK_THAT(refusal_of(with_root("N => N by struct 1 (root)")), has("is on a cycle"));
}

TEST_CASE("threads in a derivation are the paper's") {
  CHECK(refusal_of(with_root("N => N by cond (seven, root)"), System::CT).empty());
  CHECK(refusal_of(with_root("N => N by rec (seven, drop)  drop : N, N => N by wk (root)"),
                   System::CT)
            .empty());
  // The value is the same, but `cut` starts a new thread.
  CHECK_THAT(refusal_of(with_root("N => N by cond (seven, copy)  copy : N => N by cut (same, drop)"
                                  "  drop : N, N => N by wk 1 (root)"),
                        System::CT),
             has("root -> copy -> drop -> root"));
}

}  // namespace
}  // namespace ctc::testing
