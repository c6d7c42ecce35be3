#include "translate/simplify/simplify.hpp"

#include <algorithm>
#include <optional>
#include <ranges>
#include <utility>

#include "base/visit.hpp"
#include "core/evaluator/arithmetic.hpp"
#include "core/traversal.hpp"
#include "translate/simplify/occurrences.hpp"

namespace ctc::translate {
namespace {

using namespace core;

using Terms = std::vector<TermId>;

constexpr int most_rounds = 6;

/// One sweep, which copies what the entry reaches into a new program.
class Simplifier {
 public:
  Simplifier(const Program& source, Audience audience, Criterion criterion)
      : source_(source),
        audience_(audience),
        reachable_(reachable_definitions(source)),
        occurrences_(count_occurrences(source, reachable_)),
        inlined_(choose_inlined(source, reachable_, audience, criterion)),
        copies_(source.definitions.size()),
        replacements_(source.variables.size()) {}

  Program run() && {
    out_.entry = copy_of(source_.entry);
    for (const DefinitionId id : source_.exports) out_.exports.push_back(copy_of(id));
    while (!pending_.empty()) {
      const auto [original, copy] = pending_.back();
      pending_.pop_back();
      const Definition& definition = source_.definitions[original];
      std::vector<VariableId> parameters = renamed(definition.parameters);
      const Abstraction more = abstraction_of(out_, body_of(original, {}));
      parameters.insert(parameters.end(), more.parameters.begin(), more.parameters.end());
      out_.definitions[copy].parameters = std::move(parameters);
      out_.definitions[copy].body = more.body;
    }
    return std::move(out_);
  }

 private:
  DefinitionId copy_of(DefinitionId id) {
    auto& copy = copies_[id];
    if (!copy) {
      copy = out_.definitions.add(source_.definitions[id]);
      pending_.emplace_back(id, *copy);
    }
    return *copy;
  }

  VariableId rename(VariableId variable) {
    const VariableId copy = out_.variables.add(source_.variables[variable]);
    replacements_[variable] = out_.local(copy);
    return copy;
  }

  std::vector<VariableId> renamed(std::vector<VariableId> variables) {
    for (VariableId& variable : variables) variable = rename(variable);
    return variables;
  }

  /// A definition is not inlined inside itself: its variables are in use.
  TermId body_of(DefinitionId id, Terms arguments) {
    const bool chosen = std::exchange(inlined_[id], false);
    const TermId body = simplify(source_.definitions[id].body, std::move(arguments));
    inlined_[id] = chosen;
    return body;
  }

  [[nodiscard]] bool is_bare_constructor(TermId value) const {
    const auto* built = out_.as<Construct>(value);
    return built != nullptr && built->fields.empty();
  }

  /// Gives `variable` a value that is already simplified: by substitution if that repeats nothing.
  void bind(VariableId variable, TermId value, std::vector<Binding>& kept) {
    const Occurrence occurrence = occurrences_[variable];
    const bool moves =
        out_.is_atom(value) || out_.as<Global>(value) != nullptr || is_bare_constructor(value) ||
        occurrence <= Occurrence::Once ||
        (occurrence == Occurrence::OnceUnderLambda && out_.as<Lambda>(value) != nullptr);
    const bool is_wanted = audience_ == Audience::Reader &&
                           source_.variables[variable].is_users_let &&
                           out_.as<Local>(value) == nullptr;
    if (!moves || is_wanted) {
      kept.push_back({rename(variable), value});
      const auto* built = out_.as<Construct>(value);
      if (built != nullptr &&
          std::ranges::all_of(built->fields, [&](TermId field) { return out_.is_atom(field); }))
        known_.extended_to(kept.back().variable) = *built;
      return;
    }
    replacements_[variable] = value;
    if (const auto* local = out_.as<Local>(value)) {
      std::string& name = out_.variables[local->variable].name;
      if (name.empty()) name = source_.variables[variable].name;
    }
  }

  TermId under(VariableId variable, TermId value, TermId body, Terms arguments) {
    std::vector<Binding> kept;
    bind(variable, value, kept);
    return out_.let(kept, simplify(body, std::move(arguments)));
  }

  /// `term` applied to `arguments`, which are already simplified.
  TermId simplify(TermId term, Terms arguments = {}) {
    const Location location = source_.terms[term].location;
    const auto applied = [&](Form form) {
      return out_.apply(out_.add(std::move(form), location), std::move(arguments));
    };
    return by_cases(
        source_.terms[term].form,
        [&](const Local& local) {
          return out_.apply(replacements_[local.variable], std::move(arguments));
        },
        [&](const Global& global) {
          return call(global.definition, std::move(arguments), location);
        },
        [&](const Numeral& numeral) { return applied(numeral); },
        [&](Operation operation) {
          for (TermId& operand : operation.operands) operand = simplify(operand);
          return applied(std::move(operation));
        },
        [&](const Apply& apply) {
          Terms all;
          for (const TermId argument : apply.arguments) all.push_back(simplify(argument));
          all.insert(all.end(), arguments.begin(), arguments.end());
          return simplify(apply.function, std::move(all));
        },
        [&](const Lambda& lambda) {
          if (arguments.empty())
            return applied(Lambda{rename(lambda.parameter), simplify(lambda.body)});
          return under(lambda.parameter, arguments.front(), lambda.body,
                       {arguments.begin() + 1, arguments.end()});
        },
        [&](const Let& let) {
          if (occurrences_[let.variable] == Occurrence::Never) {
            return simplify(let.body, std::move(arguments));
          }
          return under(let.variable, simplify(let.value), let.body, std::move(arguments));
        },
        [&](const Match& form) { return match(form, std::move(arguments), location); },
        [&](const Rec& rec) {
          if (occurrences_[rec.previous] == Occurrence::Never) {
            return match({rec.counter, rec.base, rec.predecessor, rec.step}, std::move(arguments),
                         location);
          }
          return applied(Rec{simplify(rec.counter), simplify(rec.base), rename(rec.predecessor),
                             rename(rec.previous), simplify(rec.step)});
        },
        [&](Construct construct) {
          for (TermId& field : construct.fields) field = simplify(field);
          return applied(std::move(construct));
        },
        [&](const Case& form) {
          return select(simplify(form.scrutinee), form.arms, std::move(arguments), location);
        },
        [&](const Fold& fold) {
          const TermId scrutinee = simplify(fold.scrutinee);
          if (!uses_previous(fold))
            return select(scrutinee, fold.arms, std::move(arguments), location);
          Fold kept{scrutinee, {}};
          for (const Arm& arm : fold.arms)
            kept.arms.push_back({renamed(arm.fields), renamed(arm.previous), simplify(arm.body)});
          return applied(std::move(kept));
        },
        [&](const Size& size) { return applied(Size{simplify(size.operand)}); });
  }

  [[nodiscard]] bool uses_previous(const Fold& fold) const {
    return std::ranges::any_of(fold.arms, [&](const Arm& arm) {
      return std::ranges::any_of(arm.previous, [&](VariableId previous) {
        return occurrences_[previous] != Occurrence::Never;
      });
    });
  }

  /// The body of a `let`, or of a match with one arm.
  [[nodiscard]] std::optional<TermId> only_body_of(TermId value) const {
    if (const auto* let = out_.as<Let>(value)) return let->body;
    const auto* form = out_.as<Case>(value);
    if (form == nullptr || form->arms.size() > 1) return std::nullopt;
    return form->arms.front().body;
  }

  std::optional<Construct> construction_of(TermId value) {
    if (const auto* built = out_.as<Construct>(value)) return *built;
    const auto* local = out_.as<Local>(value);
    return local != nullptr ? known_.extended_to(local->variable) : std::nullopt;
  }

  /// A match on data that is already simplified. The arms' previous values are not used.
  TermId select(TermId scrutinee, const std::vector<Arm>& arms, Terms arguments,
                Location location) {
    Terms around;
    TermId inside = scrutinee;
    while (const auto body = only_body_of(inside)) around.push_back(std::exchange(inside, *body));
    const std::optional<Construct> built = construction_of(inside);
    if (!built) return undecided(scrutinee, arms, std::move(arguments), location);

    const Arm& arm = arms[built->constructor];
    std::vector<Binding> kept;
    for (std::size_t index = 0; index < arm.fields.size(); ++index)
      bind(arm.fields[index], built->fields[index], kept);
    TermId result = out_.let(kept, simplify(arm.body, std::move(arguments)));
    for (const TermId outer : std::views::reverse(around)) {
      Form form = out_.terms[outer].form;
      auto* let = std::get_if<Let>(&form);
      (let != nullptr ? let->body : std::get<Case>(form).arms.front().body) = result;
      result = out_.add(std::move(form), out_.terms[outer].location);
    }
    return result;
  }

  TermId undecided(TermId scrutinee, const std::vector<Arm>& arms, Terms arguments,
                   Location location) {
    std::vector<Binding> shared;
    for (TermId& argument : arguments) argument = out_.named(argument, shared);
    const auto* local = out_.as<Local>(scrutinee);
    Case form{scrutinee, {}};
    for (std::uint32_t constructor = 0; constructor < arms.size(); ++constructor) {
      const std::vector<VariableId> fields = renamed(arms[constructor].fields);
      if (local != nullptr) {
        known_.extended_to(local->variable) =
            Construct{out_.type_of(scrutinee), constructor, out_.locals(fields)};
      }
      form.arms.push_back({fields, {}, simplify(arms[constructor].body, arguments)});
    }
    if (local != nullptr) known_[local->variable].reset();
    return out_.let(shared, out_.add(std::move(form), location));
  }

  /// A wide pattern is a comparison and a difference, which on numerals decide their match.
  TermId decided(TermId test) {
    const auto* operation = out_.as<Operation>(test);
    if (operation == nullptr || (operation->primitive != Primitive::GreaterEqual &&
                                 operation->primitive != Primitive::Subtract))
      return test;
    const auto* left = out_.as<Numeral>(decided(operation->operands[0]));
    const auto* right = out_.as<Numeral>(operation->operands[1]);
    if (left == nullptr || right == nullptr) return test;
    mpz_class value;
    compute(operation->primitive, left->value, right->value, value, 0);
    return out_.numeral(value);
  }

  TermId match(const Match& form, Terms arguments, Location location) {
    const TermId scrutinee = decided(simplify(form.scrutinee));
    if (const auto* numeral = out_.as<Numeral>(scrutinee)) {
      if (numeral->value == 0) return simplify(form.if_zero, std::move(arguments));
      return under(form.predecessor, out_.numeral(numeral->value - 1), form.if_successor,
                   std::move(arguments));
    }
    std::vector<Binding> shared;
    for (TermId& argument : arguments) argument = out_.named(argument, shared);
    return out_.let(
        shared, out_.add(Match{scrutinee, simplify(form.if_zero, arguments),
                               rename(form.predecessor), simplify(form.if_successor, arguments)},
                         location));
  }

  TermId call(DefinitionId id, Terms arguments, Location location) {
    const std::vector<VariableId>& parameters = source_.definitions[id].parameters;
    if (!inlined_[id] || arguments.size() < parameters.size()) {
      return out_.call(copy_of(id), std::move(arguments), location);
    }
    std::vector<Binding> kept;
    for (std::size_t index = 0; index < parameters.size(); ++index) {
      bind(parameters[index], arguments[index], kept);
    }
    arguments.erase(arguments.begin(), arguments.begin() + std::ssize(parameters));
    return out_.let(kept, body_of(id, std::move(arguments)));
  }

  const Program& source_;
  Audience audience_;
  std::vector<DefinitionId> reachable_;
  Store<VariableId, Occurrence> occurrences_;
  Store<DefinitionId, bool> inlined_;

  Program out_;
  Store<DefinitionId, std::optional<DefinitionId>> copies_;
  std::vector<std::pair<DefinitionId, DefinitionId>> pending_;
  Store<VariableId, TermId> replacements_;

  /// What a variable of the result is built from, by its `let` or by a match on it. All are atoms.
  Store<VariableId, std::optional<Construct>> known_;
};

}  // namespace

Program simplify(Program program, Audience audience) {
  for (int round = 0; round < most_rounds; ++round) {
    const std::size_t size = program.terms.size();
    promote_wrappers(program);
    for (const Criterion criterion : {Criterion::Small, Criterion::UsedOnce}) {
      program = Simplifier(program, audience, criterion).run();
    }
    if (program.terms.size() == size) break;
  }
  return program;
}

}  // namespace ctc::translate
