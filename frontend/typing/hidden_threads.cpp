#include "frontend/typing/hidden_threads.hpp"

#include <algorithm>
#include <utility>

#include "core/traversal.hpp"

namespace ctc::frontend {
namespace {

using core::Primitive;
using core::TermId;
using core::VariableId;

/// A number as `base + offset`, or as the numeral `offset`.
struct Shift {
  std::optional<VariableId> base;
  mpz_class offset;
  bool by_matches = false;  ///< It has the thread of `base` already.
};

class HiddenThreadFinder {
 public:
  HiddenThreadFinder(const core::Program& program, const Gaps& gaps)
      : program_(program), gaps_(gaps), groups_(components_of(program)) {}

  HiddenThreads run() && {
    for (const core::DefinitionId id : program_.definitions.ids()) {
      current_ = id;
      if (groups_.around(id).cyclic) visit(program_.definitions[id].body, {});
    }
    return std::move(found_);
  }

 private:
  using PathId = HiddenThreads::PathId;
  using Threads = std::vector<HiddenThreads::Thread>;

  /// With chains along `path`, the branch would know that `base` is `value`.
  struct Known {
    VariableId base;
    mpz_class value;
    std::optional<PathId> path;
  };

  Shift shift_of(VariableId variable) {
    return shifts_.extended_to(variable).value_or(Shift{variable, 0, true});
  }

  std::optional<Shift> shift_of(TermId term) {
    if (const auto* local = program_.as<core::Local>(term)) return shift_of(local->variable);
    if (const auto* numeral = program_.as<core::Numeral>(term)) return Shift{{}, numeral->value};
    const auto* operation = program_.as<core::Operation>(term);
    if (operation == nullptr) return std::nullopt;
    const Primitive primitive = operation->primitive;
    const bool adds = primitive == Primitive::Successor || primitive == Primitive::Add;
    if (!adds && primitive != Primitive::Predecessor && primitive != Primitive::Subtract)
      return std::nullopt;
    auto left = shift_of(operation->operands.front());
    auto right = operation->operands.size() == 1 ? Shift{{}, 1} : shift_of(operation->operands[1]);
    if (!left || !right) return std::nullopt;
    if (adds && right->base) std::swap(left, right);
    if (right->base) return std::nullopt;
    return Shift{left->base, left->offset + (adds ? 1 : -1) * right->offset};
  }

  void descend(VariableId predecessor, TermId number) {
    std::optional<Shift> shift = shift_of(number);
    if (shift) --shift->offset;
    shifts_.extended_to(predecessor) = std::move(shift);
  }

  void add_threads(TermId argument, Threads& threads) {
    const auto shift = shift_of(argument);
    if (!shift) return;
    if (shift->base && !shift->by_matches && shift->offset <= 0) {
      if (const auto path = crossed_[*shift->base]) threads.push_back({*path, false});
    }
    for (const Known& known : known_) {
      if (!known.path) continue;
      // A numeral may have been resolved to a variable already, though this case has first claim.
      const auto is_rival = [&](const Known& other) {
        return &other != &known && other.base == shift->base;
      };
      const bool may_be_claimed = shift->base ? program_.as<core::Local>(argument) != nullptr &&
                                                    std::ranges::any_of(known_, is_rival)
                                              : shift->offset <= known.value;
      if (may_be_claimed) threads.push_back({*known.path, true});
    }
  }

  /// `given` are the hidden threads of the arguments that `term` is applied to.
  void visit(TermId term, Threads given) {
    const auto [head, arguments] = spine_of(program_, term);
    for (const TermId argument : arguments) {
      visit(argument, {});
      add_threads(argument, given);
    }
    if (const auto* global = program_.as<core::Global>(head)) {
      if (!given.empty() && groups_.together(current_, global->definition))
        found_.of_calls[term] = std::move(given);
    } else if (const auto* match = program_.as<core::Match>(head)) {
      const auto gap = gaps_.find(match->predecessor);
      gap != gaps_.end() ? visit_gap(*match, gap->second, given) : visit_match(*match, given);
    } else {
      if (const auto* let = program_.as<core::Let>(head))
        shifts_.extended_to(let->variable) = shift_of(let->value);
      if (const auto* rec = program_.as<core::Rec>(head)) descend(rec->predecessor, rec->counter);
      for_each_child(program_.terms[head].form, [&](TermId child) { visit(child, given); });
    }
  }

  void visit_knowing_zero(TermId branch, const std::optional<Shift>& zero, const Threads& given) {
    if (!zero || !zero->base) return visit(branch, given);
    known_.push_back({*zero->base, -zero->offset, crossed_[*zero->base]});
    visit(branch, given);
    known_.pop_back();
  }

  /// The `x - k` of a test such as `x - k == 0`, which a chain would turn into a match.
  std::optional<Shift> compared_in(TermId scrutinee) {
    const auto* test = program_.as<core::Operation>(scrutinee);
    if (test == nullptr || !is_comparison(test->primitive)) return std::nullopt;
    for (const TermId operand : test->operands) {
      if (auto shift = shift_of(operand); shift && shift->base && !shift->by_matches) return shift;
    }
    return std::nullopt;
  }

  void visit_match(const core::Match& match, const Threads& given) {
    visit(match.scrutinee, {});
    descend(match.predecessor, match.scrutinee);
    const auto compared = compared_in(match.scrutinee);
    visit_knowing_zero(match.if_zero, compared ? compared : shift_of(match.scrutinee), given);
    visit_knowing_zero(match.if_successor, compared, given);
  }

  void visit_gap(const core::Match& match, const Gap& gap, const Threads& given) {
    const Shift tested = shift_of(gap.tested);
    if (!tested.base) return visit_match(match, given);
    const std::optional<PathId> earlier = crossed_[*tested.base];
    const PathId path = found_.paths.add(
        {gap.pattern, earlier ? found_.paths[*earlier].width + gap.width : gap.width, earlier});
    known_.push_back({*tested.base, -tested.offset, path});
    visit(match.if_zero, given);
    known_.pop_back();
    crossed_[*tested.base] = path;
    visit(match.if_successor, given);
    crossed_[*tested.base] = earlier;
  }

  const core::Program& program_;
  const Gaps& gaps_;
  Components groups_;
  core::DefinitionId current_{};
  Store<VariableId, std::optional<Shift>> shifts_;
  std::unordered_map<VariableId, std::optional<PathId>> crossed_;
  std::vector<Known> known_;
  HiddenThreads found_;
};

}  // namespace

HiddenThreads hidden_threads(const core::Program& program, const Gaps& gaps) {
  return HiddenThreadFinder(program, gaps).run();
}

}  // namespace ctc::frontend
