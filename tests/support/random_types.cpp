#include "support/random_types.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/programs.hpp"
#include "support/random_t.hpp"

namespace ctc::testing {
namespace {

struct Declaring {
  Choices& choices;
  bool may_hold_functions;
  std::vector<std::string> earlier{"(List N)", "(N * N)"};  ///< Closed types, as atoms.

  std::string base_field(bool has_parameter) {
    switch (choices.below(8)) {
      case 1:
      case 2:
        return has_parameter ? "a" : "N";
      case 3:
        return earlier[choices.below(earlier.size())];
      case 4:
        if (!may_hold_functions) return "N";
        return choices.among({"(N -> N)", "(N -> N)", "(N -> List N)", "(List N -> N -> N)",
                              "((N -> N) -> N)", "(N -> List (N -> N))"});
      default:
        return "N";
    }
  }

  std::string field(const std::string& own, const std::string& partner, bool has_parameter) {
    switch (choices.below(9)) {
      case 0:
      case 1:
      case 2:
        return own;
      case 3:
      case 4:
        return partner;
      case 5:
        return fmt::format(fmt::runtime(choices.among({"(List {})", "(N * {})"})), own);
      default:
        return base_field(has_parameter);
    }
  }

  /// The first constructor does not recur, so the type has values.
  std::string member(char letter, char partner, bool has_parameter) {
    const auto atom = [&](char name) {
      return has_parameter ? fmt::format("({} a)", name) : std::string(1, name);
    };
    std::string text = fmt::format("data {}{} =", letter, has_parameter ? " a" : "");
    const std::size_t count = choices.among<std::size_t>({2, 2, 3, 1, 4});
    for (std::size_t index = 0; index < count; ++index) {
      text += fmt::format(" | {}{}", letter, index);
      for (std::size_t left = choices.below(3) + std::min<std::size_t>(index, 1); left > 0;
           --left) {
        text += " " + (index == 0 ? base_field(has_parameter)
                                  : field(atom(letter), atom(partner), has_parameter));
      }
    }
    return text + "\n";
  }

  std::string group(char& next) {
    const bool has_parameter = choices.below(3) == 1;
    const char first = next++;
    const char second = choices.below(3) == 1 ? next++ : first;
    std::string text = member(first, second, has_parameter);
    if (second != first) text += member(second, first, has_parameter);
    earlier.push_back(has_parameter ? fmt::format("({} {})", first, base_field(false))
                                    : std::string(1, first));
    return text;
  }
};

void add_datum(Choices& choices, core::Type type, unsigned depth, core::Datum& datum) {
  if (type.is_number()) {
    datum.emplace_back(random_numeral(choices));
    return;
  }
  const std::size_t count = type.constructors().size();
  const std::size_t index = depth == 0 ? 0 : std::max(choices.below(count), choices.below(count));
  datum.emplace_back(index);
  for (const core::Type field : type.constructors()[index].fields)
    add_datum(choices, field, depth == 0 ? 0 : depth - 1, datum);
}

}  // namespace

RandomTypes random_types(Choices& choices, bool may_hold_functions) {
  Declaring declaring{choices, may_hold_functions};
  RandomTypes types;
  char next = 'A';
  for (std::size_t left = 1 + choices.below(2); left > 0; --left)
    types.declarations += declaring.group(next);
  if (may_hold_functions && choices.below(2) == 1) declaring.earlier.emplace_back("List (N -> N)");
  std::string probe = "def probe";
  for (const std::string& type : declaring.earlier) probe += " (_ : " + type + ")";
  const core::Program program = checked(types.declarations + probe + " = 0").program;
  types.data = program.definitions[program.entry].type.parameters();
  std::ranges::reverse(types.data);
  for (std::size_t index = 0; index < types.data.size(); ++index) {
    for (const core::Constructor& constructor : types.data[index].constructors()) {
      for (const core::Type field : constructor.fields) {
        if (field.result().is_data() && std::ranges::count(types.data, field.result()) == 0)
          types.data.push_back(field.result());
      }
    }
  }
  return types;
}

core::Datum random_datum(Choices& choices, core::Type type, unsigned depth) {
  core::Datum datum;
  add_datum(choices, type, depth, datum);
  return datum;
}

}  // namespace ctc::testing
