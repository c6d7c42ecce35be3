#include "translate/simplify/occurrences.hpp"

#include <algorithm>
#include <utility>

#include "core/traversal.hpp"

namespace ctc::translate {
namespace {

using namespace core;

class Counter {
 public:
  explicit Counter(const Program& program)
      : program_(program), counts_(program.variables.size()), depths_(program.variables.size()) {}

  /// `depth` is how many λs and steps of `rec` are around `term`.
  void count(TermId term, std::uint32_t depth) {
    if (const auto* local = program_.as<Local>(term)) {
      Occurrence& so_far = counts_[local->variable];
      const Occurrence alone =
          depth > depths_[local->variable] ? Occurrence::OnceUnderLambda : Occurrence::Once;
      so_far = so_far == Occurrence::Never ? alone : Occurrence::Many;
    } else if (const auto* lambda = program_.as<Lambda>(term)) {
      depths_[lambda->parameter] = depth + 1;
      count(lambda->body, depth + 1);
    } else if (const auto* let = program_.as<Let>(term)) {
      depths_[let->variable] = depth;
      count(let->body, depth);
      if (counts_[let->variable] != Occurrence::Never) count(let->value, depth);
    } else if (const auto* rec = program_.as<Rec>(term)) {
      count(rec->counter, depth);
      count(rec->base, depth);
      count(rec->step, depth + 1);
    } else if (const auto* cases = program_.as<Case>(term)) {
      count(cases->scrutinee, depth);
      for (const Arm& arm : cases->arms) count(arm, depth);
    } else if (const auto* fold = program_.as<Fold>(term)) {
      count(fold->scrutinee, depth);
      for (const Arm& arm : fold->arms) count(arm, runs_once(*fold, arm) ? depth : depth + 1);
    } else {
      for_each_child(program_.terms[term].form, [&](TermId child) { count(child, depth); });
    }
  }

  void count(const Arm& arm, std::uint32_t depth) {
    for (const VariableId field : arm.fields) depths_[field] = depth;
    count(arm.body, depth);
  }

  Store<VariableId, Occurrence> result() && { return std::move(counts_); }

 private:
  const Program& program_;
  Store<VariableId, Occurrence> counts_;
  Store<VariableId, std::uint32_t> depths_;
};

}  // namespace

bool runs_once(const Fold& fold, const Arm& arm) {
  return arm.previous.empty() &&
         std::ranges::all_of(fold.arms, [](const Arm& other) { return other.previous.size() < 2; });
}

Store<VariableId, Occurrence> count_occurrences(const Program& program,
                                                std::span<const DefinitionId> definitions) {
  Counter counter(program);
  for (const DefinitionId id : definitions) counter.count(program.definitions[id].body, 0);
  return std::move(counter).result();
}

}  // namespace ctc::translate
