#include "translate/encode/addresses.hpp"

#include <utility>

#include "translate/encode/codes.hpp"
#include "translate/encode/skeletons.hpp"

namespace ctc::translate {
namespace {

using namespace core;

Type with_addresses(Type skeleton) {
  DataDeclaration declaration{"Addressed" + declaration_of(skeleton.declaration()).name};
  for (std::uint32_t index = 0; index < skeleton.constructors().size(); ++index) {
    std::vector<FieldType> fields(2);
    for (const Type field : skeleton.constructors()[index].fields)
      fields.push_back(as_field(field));
    fields.resize(fields.size() + recursive_fields(skeleton, index).size(),
                  {FieldType::Kind::Member});
    declaration.constructors.push_back(
        {"At_" + word_for(skeleton.declaration(), index), std::move(fields)});
  }
  return Type::data(declare({declaration}).front(), {});
}

/// Sees every node through one more window.
DefinitionId define_moving(Program& program, Type addressed) {
  std::vector<VariableId> parameters = Window::variables(program);
  const Window outer = Window::in(program, parameters);
  parameters.push_back(program.fresh(addressed, "nodes"));
  Fold form{program.local(parameters.back()), {}};
  for (std::uint32_t index = 0; index < addressed.constructors().size(); ++index) {
    Arm arm{program.fresh(addressed.constructors()[index].fields), {}, {}};
    std::vector<TermId> fields = program.locals(arm.fields);
    const Window inner = Window::in(program, arm.fields);
    fields[0] = (outer.offset + (outer.scale * inner.offset)).term();
    fields[1] = (outer.scale * inner.scale).term();
    for (const std::size_t position : recursive_fields(addressed, index)) {
      arm.previous.push_back(program.fresh(addressed));
      fields[position] = program.local(arm.previous.back());
    }
    arm.body = program.construct(addressed, index, std::move(fields));
    form.arms.push_back(std::move(arm));
  }
  return add_definition(
      program,
      {.name = "moved", .parameters = std::move(parameters), .body = program.add(std::move(form))});
}

}  // namespace

Window Window::whole(Program& program) {
  return {{program, program.numeral(0)}, {program, program.numeral(1)}};
}

std::vector<VariableId> Window::variables(Program& program) {
  return {program.fresh(Type(), "offset"), program.fresh(Type(), "scale")};
}

Window Window::in(Program& program, const std::vector<VariableId>& variables) {
  return {{program, variables[0]}, {program, variables[1]}};
}

DefinitionId define_addressing(Program& program, Type skeleton,
                               const std::vector<std::vector<Window>>& below) {
  const Type addressed = with_addresses(skeleton);
  const DefinitionId moved = define_moving(program, addressed);
  const VariableId parameter = program.fresh(skeleton, "skeleton");
  Fold form{program.local(parameter), {}};
  for (std::uint32_t index = 0; index < below.size(); ++index) {
    Arm arm{program.fresh(skeleton.constructors()[index].fields), {}, {}};
    std::vector<TermId> fields = program.locals(arm.fields);
    fields.insert(fields.begin(), {program.numeral(0), program.numeral(1)});
    for (const auto& [offset, scale] : below[index]) {
      arm.previous.push_back(program.fresh(addressed));
      fields.push_back(
          program.call(moved, {offset.term(), scale.term(), program.local(arm.previous.back())}));
    }
    arm.body = program.construct(addressed, index, std::move(fields));
    form.arms.push_back(std::move(arm));
  }
  return add_definition(
      program,
      {.name = "addressed", .parameters = {parameter}, .body = program.add(std::move(form))});
}

}  // namespace ctc::translate
