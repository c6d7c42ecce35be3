#include <fmt/format.h>

#include <algorithm>

#include "driver/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/output.hpp"
#include "translate/derivations/continuity.hpp"

namespace ctc::driver {

int modulus(Input& input) {
  const core::Program& program = input.with_entry();
  const core::Definition& entry = program.definitions[program.entry];
  if (entry.type.level() != 2) {
    refuse(entry.location,
           fmt::format(
               "a modulus is for an entry of type level 2, but `{}` has type `{}`, of level {}",
               entry.name, to_string(entry.type), entry.type.level()));
  }
  const auto has_numeric_points = [](core::Type type) {
    return type.is_pure() || type.level() == 0;
  };
  if (entry.type.result().is_data() ||
      !std::ranges::all_of(entry.type.parameters(), has_numeric_points)) {
    refuse(entry.location,
           fmt::format("a modulus is for an entry that asks about functions on numbers and gives a "
                       "number, but `{}` has type `{}`",
                       entry.name, to_string(entry.type)),
           {{{}, "`ctc encode` turns its data into numbers"}});
  }
  const auto [value, queries, bound] =
      translate::continuity_of(program, argument_terms(input), evaluation_limits(input.options));
  std::string text = fmt::format("value: {}\n", value.get_str());
  for (const auto& [argument, point, answer] : queries) {
    const std::string name = argument < entry.parameters.size()
                                 ? program.variables[entry.parameters[argument]].name
                                 : "";
    text += name.empty() ? fmt::format("argument{}", argument + 1) : name;
    for (const mpz_class& number : point) text += " " + number.get_str();
    text += fmt::format(" = {}\n", answer.get_str());
  }
  print(fmt::format("{}modulus: {}\n", text, bound.get_str()));
  return 0;
}

}  // namespace ctc::driver
