#include "backend/passes/sinking.hpp"

#include <limits>

#include "backend/analysis/demand.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

// These keep the pass, and its result, linear in the program.
constexpr int longest_move = 32;
constexpr int largest_copied = 24;

class Sinker {
 public:
  explicit Sinker(Program& program) : program_(program), demand_(program), free_(program) {}

  /// A loop's previous value is named at the top of its step. It goes all the way, or a tail call
  /// after many tests would be one no longer.
  TermId sink_in_body(TermId body) {
    if (program_.as<Match>(body) == nullptr) return sink_all(body);
    return map_children(program_, body, [&](TermId branch) {
      return sink_all(branch, std::numeric_limits<int>::max());
    });
  }

 private:
  TermId sink_all(TermId term, int distance = longest_move) {
    const TermId inner =
        map_children(program_, term, [&](TermId child) { return sink_all(child); });
    const auto* let = program_.as<Let>(inner);
    if (let == nullptr || demand_.is_strict(term)) return inner;
    return sink({let->variable, let->value}, let->body, distance);
  }

  bool fits(TermId term, int& room) {
    bool all_fit = --room >= 0 && program_.as<Lambda>(term) == nullptr;
    for_each_child(program_.terms[term].form,
                   [&](TermId child) { all_fit = all_fit && fits(child, room); });
    return all_fit;
  }

  bool may_enter(const Binding& binding, TermId body) {
    // Under a λ the value would be computed at every call.
    if (program_.as<Lambda>(body) != nullptr) return false;
    int users = 0;
    for_each_child(program_.terms[body].form,
                   [&](TermId child) { users += free_.occurs(binding.variable, child) ? 1 : 0; });
    if (users <= 1) return users == 1;
    // Only one branch runs, so both can have a copy. The copies' scopes are apart.
    const auto* match = program_.as<Match>(body);
    int room = largest_copied;
    return match != nullptr && !free_.occurs(binding.variable, match->scrutinee) &&
           fits(binding.value, room);
  }

  TermId sink(const Binding& binding, TermId body, int distance) {
    if (!free_.occurs(binding.variable, body)) return body;
    if (program_.as<Local>(body) != nullptr) return binding.value;
    if (distance == 0 || !may_enter(binding, body)) return program_.let({&binding, 1}, body);
    return map_children(program_, body,
                        [&](TermId child) { return sink(binding, child, distance - 1); });
  }

  Program& program_;
  Demand demand_;
  FreeVariables free_;
};

}  // namespace

Program sink_lets(Program program) {
  Sinker sinker(program);
  for (Definition& definition : program.definitions)
    definition.body = sinker.sink_in_body(definition.body);
  return program;
}

}  // namespace ctc::backend
