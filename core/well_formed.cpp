#include "core/well_formed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "core/traversal.hpp"

namespace ctc::core {
namespace {

class TermChecker {
 public:
  explicit TermChecker(const Program& program)
      : program_(program), in_scope_(program.variables.size()) {}

  void check(const Definition& definition) {
    definition_ = &definition;
    std::vector<Type> parameters;
    for (const VariableId parameter : definition.parameters)
      parameters.push_back(program_.type_of(parameter));
    const Type result = type_under(definition.parameters, definition.body);
    require(Type::function(parameters, result) == definition.type,
            "the body is not of the definition's type");
  }

 private:
  void require(bool holds, std::string_view flaw) const {
    if (!holds) throw std::logic_error(fmt::format("in `{}`, {}", definition_->name, flaw));
  }

  void expect(Type found, Type wanted) const { require(found == wanted, "a term is ill typed"); }

  Type type_under(const std::vector<VariableId>& variables, TermId term) {
    for (const VariableId variable : variables)
      require(!std::exchange(in_scope_[variable], true), "a variable is bound in its own scope");
    const Type type = type_of(term);
    for (const VariableId variable : variables) in_scope_[variable] = false;
    return type;
  }

  Type type_of(TermId term) {
    const Type type =
        std::visit([&](const auto& form) { return infer(form); }, program_.terms[term].form);
    require(type == program_.type_of(term), "a term has not the type that it records");
    return type;
  }

  Type infer(const Local& local) {
    require(index_of(local.variable) < in_scope_.size() && in_scope_[local.variable],
            "a variable is used outside its scope");
    return program_.type_of(local.variable);
  }

  Type infer(const Global& global) { return program_.definitions[global.definition].type; }

  Type infer(const Numeral& numeral) {
    require(numeral.value >= 0, "a numeral is negative");
    return {};
  }

  Type infer(const Operation& operation) {
    require(operation.operands.size() == arity_of(operation.primitive),
            "an operation has the wrong number of operands");
    for (const TermId operand : operation.operands) expect(type_of(operand), {});
    return {};
  }

  Type infer(const Apply& apply) {
    Type type = type_of(apply.function);
    for (const TermId argument : apply.arguments) {
      require(type.is_function(), "what is applied is not a function");
      expect(type_of(argument), type.domain());
      type = type.codomain();
    }
    return type;
  }

  Type infer(const Lambda& lambda) {
    return Type::arrow(program_.type_of(lambda.parameter),
                       type_under({lambda.parameter}, lambda.body));
  }

  Type infer(const Let& let) {
    expect(type_of(let.value), program_.type_of(let.variable));
    return type_under({let.variable}, let.body);
  }

  Type infer(const Match& match) {
    expect(type_of(match.scrutinee), {});
    expect(program_.type_of(match.predecessor), {});
    const Type type = type_of(match.if_zero);
    expect(type_under({match.predecessor}, match.if_successor), type);
    return type;
  }

  Type infer(const Rec& rec) {
    expect(type_of(rec.counter), {});
    expect(program_.type_of(rec.predecessor), {});
    const Type type = type_of(rec.base);
    expect(program_.type_of(rec.previous), type);
    expect(type_under({rec.predecessor, rec.previous}, rec.step), type);
    return type;
  }

  Type infer(const Construct& construct) {
    require(
        construct.type.is_data() && construct.constructor < construct.type.constructors().size(),
        "a constructor is not of its type");
    std::vector<Type> fields;
    for (const TermId field : construct.fields) fields.push_back(type_of(field));
    require(fields == construct.type.constructors()[construct.constructor].fields,
            "a constructor has the wrong fields");
    return construct.type;
  }

  Type infer(const Case& form) { return infer(form.scrutinee, form.arms, false); }
  Type infer(const Fold& form) { return infer(form.scrutinee, form.arms, true); }

  Type infer(TermId scrutinee, const std::vector<Arm>& arms, bool recurses) {
    const Type data = type_of(scrutinee);
    require(data.is_data() && arms.size() == data.constructors().size(),
            "there is not one arm for each constructor");
    const Type type = program_.type_of(arms.front().body);
    for (std::size_t index = 0; index < arms.size(); ++index) {
      const Arm& arm = arms[index];
      std::vector<Type> wanted = data.constructors()[index].fields;
      require(arm.fields.size() == wanted.size(), "an arm has the wrong number of fields");
      if (recurses) wanted.insert(wanted.end(), recursive_fields(data, index).size(), type);
      std::vector<VariableId> bound = arm.fields;
      bound.insert(bound.end(), arm.previous.begin(), arm.previous.end());
      require(std::ranges::equal(bound, wanted, {},
                                 [&](VariableId variable) { return program_.type_of(variable); }),
              "an arm binds the wrong types");
      expect(type_under(bound, arm.body), type);
    }
    return type;
  }

  Type infer(const Size& size) {
    require(type_of(size.operand).is_data(), "`size` is of what is not data");
    return {};
  }

  const Program& program_;
  const Definition* definition_ = nullptr;
  Store<VariableId, bool> in_scope_;
};

}  // namespace

void check_well_formed(const Program& program) {
  TermChecker checker(program);
  for (const DefinitionId id : reachable_definitions(program))
    checker.check(program.definitions[id]);
}

}  // namespace ctc::core
