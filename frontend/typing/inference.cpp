#include "frontend/typing/inference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <set>

#include "base/text/unicode.hpp"
#include "base/visit.hpp"
#include "frontend/syntax/hints.hpp"

namespace ctc::frontend {
namespace {

using namespace syntax;

constexpr OpenType naturals = OpenType::Naturals;

constexpr std::string_view order_of_rec =
    "the order of the arguments is `rec base step n`, at the type `a -> (N -> a -> a) -> N -> a`: "
    "`rec b s 0 = b` and `rec b s (n + 1) = s n (rec b s n)`";

class GroupInference {
 public:
  GroupInference(Forest& forest, Typing& typing)
      : forest_(forest), typing_(typing), unifier_(typing.unifier), group_(++typing.groups) {}

  void run(std::vector<DeclarationId> members, Refusals& refusals) {
    std::erase_if(members, [&](DeclarationId id) { return is_broken(id); });
    for (const DeclarationId id : members) {
      for (const std::string& name : forest_.declarations[id].type_variables) declare(name);
    }
    for (const DeclarationId id : members) {
      left_open_ = false;
      typing_.schemas.extended_to(id) = {signature_of(forest_.declarations[id]), variables_.size()};
      if (left_open_) incomplete_.insert(id);
    }
    for (const DeclarationId id : members) {
      in_recursor_ = may_mean_cons_ = false;
      if (!refusals.attempt([&] { check_body(id); }))
        forest_.declarations[id].health = Health::Broken;
    }
  }

 private:
  [[nodiscard]] bool is_broken(DeclarationId id) const {
    return forest_.declarations[id].health == Health::Broken;
  }

  void check_body(DeclarationId id) {
    by_cases(
        forest_.declarations[id].body,
        [&](ExpressionId body) { check(body, typing_.schemas[id].type); },
        [&](const DerivationBlock& block) {
          for (const auto& [step, name] : block.uses) {
            check(name, unifier_.from(block.steps[step].conclusion.type()));
          }
        });
  }

  void declare(const std::string& name) {
    if (by_name_.contains(name)) return;
    const auto position = static_cast<std::uint32_t>(variables_.size());
    by_name_[name] = variables_.emplace_back(unifier_.variable(group_, position, name));
  }

  OpenType unknown() {
    left_open_ = true;
    return unifier_.unknown(group_);
  }

  OpenType written(TypeId id) {
    return by_cases(
        forest_.types[id], [](const Naturals&) { return naturals; },
        [&](const TypeVariable& variable) { return by_name_.at(variable.name); },
        [&](const Arrow& arrow) {
          return unifier_.arrow(written(arrow.domain), written(arrow.codomain));
        },
        [&](const NamedType& named) {
          std::vector<OpenType> arguments;
          for (const TypeId argument : named.arguments) arguments.push_back(written(argument));
          return unifier_.data(*named.referent, std::move(arguments));
        });
  }

  OpenType signature_of(const Declaration& declaration) {
    return by_cases(
        declaration.body, [&](ExpressionId body) { return signature_of(body); },
        [&](const DerivationBlock& block) {
          return unifier_.from(block.steps[core::StepId{}].conclusion.type());
        });
  }

  /// The type as far as the annotations give it.
  OpenType signature_of(ExpressionId id) {
    if (const auto* annotated = forest_.as<Annotated>(id)) return written(annotated->type);
    const auto* function = forest_.as<Function>(id);
    if (function == nullptr) return unknown();
    const auto& annotation = forest_.binders[function->parameter].type;
    const OpenType domain = annotation ? written(*annotation) : unknown();
    return unifier_.arrow(domain, signature_of(function->body));
  }

  OpenType infer(ExpressionId id) {
    const OpenType type = unknown();
    check(id, type);
    return type;
  }

  void check(ExpressionId id, OpenType expected) {
    const auto has = [&](OpenType actual) { require(id, actual, expected); };
    by_cases(
        forest_.expressions[id].form, [&](const Name& name) { has(type_of(id, name)); },
        [&](const Numeral&) { has(naturals); },
        [&](const Builtin& builtin) {
          const std::vector<core::Type> operands(arity_of(builtin.primitive));
          has(unifier_.from(core::Type::function(operands, {})));
        },
        [&](const Recursor&) { has(type_of_recursor(id)); },
        [&](const Apply& apply) {
          const bool was_in_recursor = in_recursor_;
          in_recursor_ = in_recursor_ || forest_.as<Recursor>(apply.function) != nullptr;
          if (!check_construction(id, apply, expected)) has(type_of(apply));
          in_recursor_ = was_in_recursor;
        },
        [&](const Function& function) { check_function(id, function, expected); },
        [&](const Let& let) {
          const OpenType type = let.is_recursive ? signature_of(let.value) : unknown();
          typing_.binders.extended_to(let.binder) = type;
          check(let.value, type);
          check(let.body, expected);
        },
        [&](const If& test) {
          check(test.condition, naturals);
          check(test.if_true, expected);
          check(test.if_false, expected);
        },
        [&](const Match& match) { check_match(match, expected); },
        [&](const Constructor& constructor) {
          const auto [type, fields] = instance_of(constructor);
          typing_.instances[id] = {type};
          OpenType function = type;
          for (const OpenType field : std::views::reverse(fields))
            function = unifier_.arrow(field, function);
          has(function);
        },
        [&](const Size&) {
          typing_.instances[id] = {unknown()};
          has(unifier_.arrow(typing_.instances[id].front(), naturals));
        },
        [&](const Measured& measured) {
          check(measured.body, expected);
          for (const ExpressionId norm : measured.norms) check(norm, naturals);
        },
        [&](const Fold& fold) { check_fold(id, fold, expected); },
        [&](const Annotated& annotated) {
          may_mean_cons_ = may_mean_cons_ || annotated.may_mean_cons;
          const OpenType type = written(annotated.type);
          check(annotated.term, type);
          has(type);
        });
  }

  OpenType type_of(ExpressionId id, const Name& name) {
    if (const auto* binder = std::get_if<BinderId>(&name.referent)) return typing_.binders[*binder];
    const auto declaration = std::get<DeclarationId>(name.referent);
    if (is_broken(declaration)) return unknown();
    const Typing::Schema schema = typing_.schemas[declaration];
    if (schema.variables == 0) return schema.type;
    std::vector<OpenType>& values = typing_.instances[id];
    if (incomplete_.contains(declaration)) {
      values = variables_;
      return schema.type;
    }
    std::generate_n(std::back_inserter(values), schema.variables, [&] { return unknown(); });
    return unifier_.substitute(schema.type, values);
  }

  OpenType type_of_recursor(ExpressionId id) {
    const OpenType result = unknown();
    typing_.instances[id] = {result};
    const OpenType step = unifier_.arrow(naturals, unifier_.arrow(result, result));
    return unifier_.arrow(result, unifier_.arrow(step, unifier_.arrow(naturals, result)));
  }

  OpenType type_of(const Apply& apply) {
    const OpenType whole = infer(apply.function);
    OpenType rest = whole;
    for (const ExpressionId argument : apply.arguments) {
      const auto arrow = unifier_.split(rest);
      if (!arrow) {
        fail(forest_.expressions[argument].location,
             fmt::format("{} has type `{}`, so it cannot take this argument",
                         describe(apply.function, "the term before it"), unifier_.show(whole)));
      }
      const auto* builtin = forest_.as<Builtin>(apply.function);
      builtin != nullptr&& is_comparison(builtin->primitive) ? check_compared(argument)
                                                             : check(argument, arrow->domain);
      rest = arrow->codomain;
    }
    return rest;
  }

  void check_compared(ExpressionId operand) {
    const OpenType type = infer(operand);
    if (unifier_.as_data(type)) {
      refuse(forest_.expressions[operand].location,
             fmt::format("{} has type `{}`, but only numbers can be compared",
                         describe(operand, "this term"), unifier_.show(type)),
             {{{}, "compare data with a function that matches both values"}});
    }
    require(operand, type, naturals);
  }

  void check_function(ExpressionId id, const Function& function, OpenType expected) {
    const Binder& binder = forest_.binders[function.parameter];
    const auto arrow = unifier_.split(expected);
    if (!arrow) {
      fail(binder.location,
           fmt::format("this parameter makes a function, of type `{}`, where type `{}` is expected",
                       unifier_.show(signature_of(id)), unifier_.show(expected)));
    }
    if (binder.type) {
      require(binder.location, "this parameter", written(*binder.type), arrow->domain);
    }
    typing_.binders.extended_to(function.parameter) = arrow->domain;
    check(function.body, arrow->codomain);
  }

  struct Construction {
    OpenType type;
    std::vector<OpenType> fields;
  };

  Construction instance_of(Constructor constructor) {
    std::vector<OpenType> arguments(declaration_of(constructor.type).parameters.size());
    std::ranges::generate(arguments, [&] { return unknown(); });
    Construction instance{unifier_.data(constructor.type, arguments), {}};
    for (const core::FieldType& field : constructor.declared().fields)
      instance.fields.push_back(unifier_.from(field, arguments));
    return instance;
  }

  /// Where a constructor has all its fields and its type is expected, that says what the fields
  /// must be, so an error points at the one that is wrong. Returns whether that was so.
  bool check_construction(ExpressionId id, const Apply& apply, OpenType expected) {
    const auto* constructor = forest_.as<Constructor>(apply.function);
    if (constructor == nullptr || unifier_.as_data(expected) != constructor->type ||
        constructor->declared().fields.size() != apply.arguments.size())
      return false;
    const auto [type, fields] = instance_of(*constructor);
    typing_.instances[apply.function] = {type};
    require(id, type, expected);
    for (std::size_t index = 0; index < fields.size(); ++index)
      check(apply.arguments[index], fields[index]);
    return true;
  }

  void check_pattern(const Pattern& pattern, OpenType type) {
    if (pattern.rest) typing_.binders.extended_to(*pattern.rest) = type;
    if (!pattern.constructor) {
      if (!pattern.matches_anything()) require(pattern.location, "this pattern", naturals, type);
      return;
    }
    const auto [own, fields] = instance_of(*pattern.constructor);
    require(pattern.location, "this pattern", own, type);
    for (std::size_t index = 0; index < fields.size(); ++index)
      check_pattern(pattern.fields[index], fields[index]);
  }

  /// A capitalised variable for data is a misspelt constructor, which would quietly fit everything.
  void check_spelling(const Pattern& pattern) {
    for (const Pattern& field : pattern.fields) check_spelling(field);
    if (!pattern.rest) return;
    const std::string& name = forest_.binders[*pattern.rest].name;
    const auto data = unifier_.as_data(typing_.binders[*pattern.rest]);
    if (!data || name.empty() || !text::is_upper_case(text::first_character(name).code)) return;
    std::vector<std::string_view> candidates;
    for (const auto& constructor : declaration_of(*data).constructors)
      candidates.emplace_back(constructor.name);
    if (std::ranges::count(candidates, name) > 0)
      refuse(pattern.location,
             fmt::format("the constructor `{}` is hidden here, by another use of that name", name));
    auto hint = hint_at_near_name(name, candidates);
    if (!hint) hint = hint_at_our_spelling(name);
    refuse(pattern.location,
           fmt::format("`{}` is not a constructor of `{}`", name,
                       unifier_.show(typing_.binders[*pattern.rest])),
           {{{}, hint.value_or("a variable for data starts in lower case")}});
  }

  void check_match(const Match& match, OpenType expected) {
    for (std::size_t column = 0; column < match.scrutinees.size(); ++column) {
      const OpenType type = infer(match.scrutinees[column]);
      for (const Clause& clause : match.clauses) check_pattern(clause.patterns[column], type);
      for (const Clause& clause : match.clauses) check_spelling(clause.patterns[column]);
    }
    for (const Clause& clause : match.clauses) check(clause.body, expected);
  }

  void check_fold(ExpressionId id, const Fold& fold, OpenType expected) {
    typing_.instances[id] = {expected};
    const OpenType type = infer(fold.scrutinee);
    for (const Fold::Case& one : fold.cases) check_pattern(one.pattern, type);
    for (const Fold::Case& one : fold.cases) {
      for (const BinderId previous : one.previous) typing_.binders.extended_to(previous) = expected;
      check(one.body, expected);
    }
  }

  [[nodiscard]] std::string describe(ExpressionId id, std::string_view otherwise) const {
    if (const auto* constructor = forest_.as<Constructor>(id)) {
      if (!is_tuple(constructor->type)) return fmt::format("`{}`", constructor->declared().name);
    }
    const auto* name = forest_.as<Name>(id);
    return name != nullptr ? fmt::format("`{}`", name->text) : std::string(otherwise);
  }

  void require(ExpressionId id, OpenType actual, OpenType expected) {
    require(forest_.expressions[id].location, describe(id, "this term"), actual, expected);
  }

  void require(Location location, std::string_view subject, OpenType actual, OpenType expected) {
    const Unifier::Outcome outcome = unifier_.unify(actual, expected);
    if (outcome == Unifier::Outcome::Equal) return;
    std::string message = fmt::format("{} has type `{}`, where type `{}` is expected", subject,
                                      unifier_.show(actual), unifier_.show(expected));
    if (outcome == Unifier::Outcome::Different &&
        (unifier_.show(actual) == unifier_.show(expected) || has_namesakes(actual, expected)))
      message += "; those are two types of one name, declared in different places";
    if (outcome == Unifier::Outcome::Infinite) message += "; no finite type is both";
    if (outcome == Unifier::Outcome::Escapes) {
      message +=
          "; a definition can be used at a type variable only if its own annotations have one";
    }
    fail(location, message);
  }

  bool has_namesakes(OpenType left, OpenType right) {
    const auto one = unifier_.as_data(left);
    const auto other = unifier_.as_data(right);
    return one && other && one != other && !is_tuple(*one) &&
           declaration_of(*one).name == declaration_of(*other).name;
  }

  [[noreturn]] void fail(Location location, const std::string& message) const {
    std::vector<Note> notes;
    if (in_recursor_) notes.push_back({{}, std::string(order_of_rec)});
    if (may_mean_cons_) notes.push_back({{}, std::string(hint_at_cons())});
    refuse(location, message, notes);
  }

  Forest& forest_;
  Typing& typing_;
  Unifier& unifier_;
  GroupNumber group_;
  std::vector<OpenType> variables_;
  std::unordered_map<std::string, OpenType> by_name_;

  /// Members whose annotations leave part of their type open. The group uses them at their own
  /// type.
  std::set<DeclarationId> incomplete_;
  bool left_open_ = false;
  bool in_recursor_ = false;
  bool may_mean_cons_ = false;
};

}  // namespace

void infer_group(Forest& forest, std::span<const DeclarationId> group, Typing& typing,
                 Refusals& refusals) {
  GroupInference(forest, typing).run({group.begin(), group.end()}, refusals);
}

}  // namespace ctc::frontend
