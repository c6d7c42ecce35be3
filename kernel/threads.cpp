#include "kernel/threads.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "core/traversal.hpp"

namespace ctc::kernel {
namespace {

using namespace core;

/// What is known of a variable in the current branch.
struct Knowledge {
  std::optional<VariableId> alias;
  std::optional<mpz_class> numeral;  ///< It is a `let` name for this numeral.

  /// It is `depth` matches below `top`, or else is its own top.
  std::optional<VariableId> top;
  std::size_t depth = 0;

  std::vector<VariableId> below;  ///< For a top: its predecessor, that one's, and so on.

  struct Matched {
    std::uint32_t constructor;
    std::vector<VariableId> fields;
  };

  std::optional<Matched> matched;
  const Construct* built = nullptr;  ///< It is a `let` name for this data.
  std::optional<VariableId> origin;  ///< It is a field, at some depth, of this.
};

class ThreadResolver {
 public:
  explicit ThreadResolver(Program& program)
      : program_(program), free_(program), facts_(program.variables.size()) {}

  void resolve(Definition& definition) {
    parameters_ = definition.parameters;
    definition.body = rewrite(definition.body);
  }

 private:
  VariableId top_of(VariableId variable) { return facts_[variable].top.value_or(variable); }

  /// The variable for `start + amount`, if the branch has one.
  std::optional<VariableId> plus(VariableId start, const mpz_class& amount) {
    const VariableId top = top_of(start);
    const std::vector<VariableId>& below = facts_[top].below;
    const mpz_class depth = facts_[start].depth - amount;
    if (depth < 0 || depth > below.size()) return std::nullopt;
    return depth == 0 ? top : below[depth.get_ui() - 1];
  }

  /// The value of a term that spells a numeral.
  std::optional<mpz_class> numeral_in(TermId term) {
    if (const auto* numeral = program_.as<Numeral>(term)) return numeral->value;
    if (const auto* local = program_.as<Local>(term)) return facts_[local->variable].numeral;
    const auto* operation = program_.as<Operation>(term);
    if (operation == nullptr || operation->primitive != Primitive::Successor) return std::nullopt;
    auto inner = numeral_in(operation->operands[0]);
    if (inner) ++*inner;
    return inner;
  }

  /// The variable whose value `term` is, by what the branch has matched.
  std::optional<VariableId> variable_in(TermId term) {
    if (const auto* local = program_.as<Local>(term)) {
      return facts_[local->variable].alias.value_or(local->variable);
    }
    if (program_.as<Construct>(term) != nullptr) return matched_as(term, parameters_.size());
    const auto* operation = program_.as<Operation>(term);
    if (operation == nullptr) return std::nullopt;
    const auto shifted = [&](std::size_t side, int sign) -> std::optional<VariableId> {
      const auto count = operation->operands.size() == 1
                             ? mpz_class(1)
                             : numeral_in(operation->operands[1 - side]);
      const auto start = count ? variable_in(operation->operands[side]) : std::nullopt;
      return start ? plus(*start, sign * *count) : std::nullopt;
    };
    switch (operation->primitive) {
      case Primitive::Successor:
        return shifted(0, 1);
      case Primitive::Add:
        return shifted(numeral_in(operation->operands[1]) ? 0 : 1, 1);
      case Primitive::Predecessor:
      case Primitive::Subtract:
        return shifted(0, -1);
      default:
        return std::nullopt;
    }
  }

  /// Of variables with one value, the one under the parameter at `position`, else the leftmost.
  std::optional<VariableId> preferred(const std::vector<VariableId>& equal, std::size_t position) {
    const auto rank = [&](VariableId variable) {
      const auto index = static_cast<std::size_t>(
          std::ranges::find(parameters_, origin_of(variable)) - parameters_.begin());
      return std::pair{index != position || index == parameters_.size(), index};
    };
    const auto best = std::ranges::min_element(equal, {}, rank);
    return best != equal.end() ? std::optional(*best) : std::nullopt;
  }

  /// The variable that `variable` is a part of, and that is a part of no other.
  VariableId origin_of(VariableId variable) {
    return facts_[top_of(variable)].origin.value_or(top_of(variable));
  }

  std::vector<VariableId> variables_equal_to(const mpz_class& value) {
    std::vector<VariableId> equal;
    for (const VariableId zero : zeros_) {
      if (const auto candidate = plus(zero, value)) equal.push_back(*candidate);
    }
    return equal;
  }

  /// Whether `term` spells the value that the branch knows `variable` to have.
  bool spells(TermId term, VariableId variable) {
    if (const auto value = numeral_in(term))
      return std::ranges::count(variables_equal_to(*value), variable) > 0;
    const Construct* built = construct_in(term);
    if (built == nullptr) return variable_in(term) == variable;
    const auto& matched = facts_[variable].matched;
    return matched && program_.type_of(variable) == built->type &&
           matched->constructor == built->constructor &&
           std::ranges::equal(built->fields, matched->fields,
                              [&](TermId field, VariableId part) { return spells(field, part); });
  }

  const Construct* construct_in(TermId term) {
    const auto* local = program_.as<Local>(term);
    return local != nullptr ? facts_[local->variable].built : program_.as<Construct>(term);
  }

  std::optional<VariableId> matched_as(TermId term, std::size_t position) {
    std::vector<VariableId> equal;
    std::ranges::copy_if(matched_, std::back_inserter(equal),
                         [&](VariableId variable) { return spells(term, variable); });
    return preferred(equal, position);
  }

  TermId as_variable_if_known(TermId term) {
    const auto variable = variable_in(term);
    return variable ? program_.local(*variable) : rewrite(term);
  }

  TermId argument(TermId term, std::size_t position) {
    const auto value = numeral_in(term);
    auto variable = value ? preferred(variables_equal_to(*value), position) : std::nullopt;
    if (construct_in(term) != nullptr) variable = matched_as(term, position);
    return variable ? program_.local(*variable) : as_variable_if_known(term);
  }

  TermId rewrite(TermId term) {
    const Location location = program_.terms[term].location;
    if (const auto* let = program_.as<Let>(term)) {
      facts_[let->variable].numeral = numeral_in(let->value);
      facts_[let->variable].alias = variable_in(let->value);
      facts_[let->variable].built = construct_in(let->value);
      return program_.add(Let{let->variable, as_variable_if_known(let->value), rewrite(let->body)},
                          location);
    }
    if (const auto* match = program_.as<Match>(term)) {
      return program_.add(rewrite_match(without_zero_test(*match)), location);
    }
    if (const auto* rec = program_.as<Rec>(term)) {
      return program_.add(Rec{as_variable_if_known(rec->counter), rewrite(rec->base),
                              rec->predecessor, rec->previous, rewrite(rec->step)},
                          location);
    }
    if (const auto* cases = program_.as<Case>(term))
      return program_.add(rewrite_case(*cases), location);
    if (const auto* fold = program_.as<Fold>(term)) {
      Fold result{as_variable_if_known(fold->scrutinee), fold->arms};
      for (Arm& arm : result.arms) arm.body = rewrite(arm.body);
      return program_.add(std::move(result), location);
    }
    const auto* apply = program_.as<Apply>(term);
    if (apply != nullptr && program_.as<Global>(apply->function) != nullptr) {
      Apply call{apply->function, {}};
      for (const TermId given : apply->arguments) {
        call.arguments.push_back(argument(given, call.arguments.size()));
      }
      return program_.add(std::move(call), location);
    }
    return map_children(program_, term, [&](TermId child) { return rewrite(child); });
  }

  /// `if x == 0`, `if x != 0` and `if x > 0`, either way round, as matches on `x`.
  Match without_zero_test(Match match) {
    const auto* test = program_.as<Operation>(match.scrutinee);
    if (test == nullptr || !is_comparison(test->primitive)) return match;
    const bool mirrored = numeral_in(test->operands[1]) != 0;
    const TermId subject = test->operands[mirrored ? 1 : 0];
    const bool tests_zero = test->primitive == Primitive::Equal;
    const bool tests_positive =
        test->primitive == Primitive::NotEqual ||
        test->primitive == (mirrored ? Primitive::Less : Primitive::Greater);
    if ((!tests_zero && !tests_positive) || numeral_in(test->operands[mirrored ? 0 : 1]) != 0 ||
        !variable_in(subject) || free_.occurs(match.predecessor, match.if_successor)) {
      return match;
    }
    match.scrutinee = subject;
    if (tests_zero) std::swap(match.if_zero, match.if_successor);
    return match;
  }

  Match rewrite_match(Match match) {
    const auto matched = variable_in(match.scrutinee);
    match.scrutinee = as_variable_if_known(match.scrutinee);

    if (matched) zeros_.push_back(*matched);
    match.if_zero = rewrite(match.if_zero);
    if (matched) zeros_.pop_back();

    if (!matched) {
      match.if_successor = rewrite(match.if_successor);
      return match;
    }
    const std::optional<VariableId> earlier = plus(*matched, -1);
    const VariableId top = top_of(*matched);
    Knowledge& facts = facts_[match.predecessor];
    facts.alias = earlier;
    facts.top = top;
    facts.depth = facts_[*matched].depth + 1;
    if (!earlier) facts_[top].below.push_back(match.predecessor);
    match.if_successor = rewrite(match.if_successor);
    if (!earlier) facts_[top].below.pop_back();
    return match;
  }

  Case rewrite_case(Case form) {
    const auto subject = variable_in(form.scrutinee);
    form.scrutinee = as_variable_if_known(form.scrutinee);
    const auto earlier = subject ? facts_[*subject].matched : std::nullopt;
    const bool is_first = subject && !earlier;
    if (is_first) matched_.push_back(*subject);
    for (std::uint32_t constructor = 0; constructor < form.arms.size(); ++constructor) {
      Arm& arm = form.arms[constructor];
      const bool repeats = earlier && earlier->constructor == constructor;
      for (std::size_t index = 0; index < arm.fields.size(); ++index) {
        Knowledge& facts = facts_[arm.fields[index]];
        facts.alias = repeats ? std::optional(earlier->fields[index]) : std::nullopt;
        facts.origin = subject ? std::optional(origin_of(*subject)) : std::nullopt;
      }
      if (is_first) facts_[*subject].matched = {constructor, arm.fields};
      arm.body = rewrite(arm.body);
    }
    if (is_first) {
      facts_[*subject].matched.reset();
      matched_.pop_back();
    }
    return form;
  }

  Program& program_;
  FreeVariables free_;
  Store<VariableId, Knowledge> facts_;
  std::vector<VariableId> parameters_;
  std::vector<VariableId> zeros_;
  std::vector<VariableId> matched_;  ///< As data.
};

}  // namespace

Program resolve_threads(Program program) {
  const Components groups = components_of(program);
  ThreadResolver resolver(program);
  for (const DefinitionId id : program.definitions.ids()) {
    if (groups.around(id).cyclic) resolver.resolve(program.definitions[id]);
  }
  return program;
}

}  // namespace ctc::kernel
