#include "driver/repl/constructors.hpp"

#include <fmt/format.h>

#include <limits>
#include <ranges>

namespace ctc::driver {

std::string schema_of(frontend::syntax::Constructor constructor) {
  frontend::Unifier unifier(Budget("showing a type"));
  std::vector<frontend::OpenType> parameters;
  for (const std::string& name : declaration_of(constructor.type).parameters)
    parameters.push_back(unifier.variable(0, static_cast<std::uint32_t>(parameters.size()), name));
  frontend::OpenType type = unifier.data(constructor.type, parameters);
  for (const core::FieldType& field : std::views::reverse(constructor.declared().fields))
    type = unifier.arrow(unifier.from(field, parameters), type);
  return unifier.show(type, std::numeric_limits<std::size_t>::max());
}

std::string constructor_lines(const frontend::Module& module, const std::string& name) {
  const core::DataId type = module.scope().types.at(name).front().meaning;
  std::string lines;
  const auto& constructors = declaration_of(type).constructors;
  for (std::uint32_t index = 0; index < constructors.size(); ++index)
    lines += fmt::format("{} : {}\n", constructors[index].name, schema_of({type, index}));
  return lines;
}

}  // namespace ctc::driver
