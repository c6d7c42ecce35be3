// Replaces the data above a level by functions, of no higher level: the paper's embedding of the
// Kleene star, made general.
//
// Such a value is a table, a function of an address. At 0 it gives the value's skeleton. If its
// constructor has w fields that are too high, then at 1 + i + w * a it is the i-th of them: a
// function itself, or data at the address a. So a table takes the arguments of all the functions
// that it can hold, and gives all their results (signatures.hpp).
//
// A match is one on the skeleton, whose fields look into the same table at an offset and a scale.
// A `rec` is one on the skeleton that passes those two numbers down. The table stays outside it, so
// the level of the recursor does not depend on that of the data.
#pragma once

#include <map>
#include <vector>

#include "core/program.hpp"

namespace ctc::translate {

struct Tabulation {
  unsigned level = 0;  ///< Data up to this level is kept.

  /// Keep each recursor at its very type, as addresses.hpp says. That
  /// takes quadratic time, and only T_0 needs it.
  bool keep_recursor_types = false;

  core::Origin origin = core::Origin::Anonymous;  ///< Of the definitions that are added.
};

/// The definitions that build and read the tables of one data type.
struct TableOperations {
  core::Type table;
  core::Type skeleton;
  std::vector<core::Type> functions{};  ///< The types of all that are in a table, at any depth.
  core::DefinitionId skeleton_reader{};
  std::vector<core::DefinitionId> constructors{};

  /// For each of `functions`, from a table and an address. For each field that is high data, from a
  /// table, the field's skeleton, an offset and a scale.
  std::map<core::Type, core::DefinitionId> readers{};
};

/// Evidence: all the operations on a program's high data, whether or not it uses them.
struct Tables {
  unsigned level = 0;
  core::Program program;  ///< The result of the pass, with the rest of them added.
  std::map<core::Type, TableOperations> operations;
};

/// Whether some term of the program is data of `level` or more, or a function on or into it.
[[nodiscard]] bool has_data_from(const core::Program& program, unsigned level);

[[nodiscard]] core::Type type_with_tables(core::Type type, unsigned level);

/// The program is simplified terms with no cycle.
[[nodiscard]] core::Program with_data_as_tables(const core::Program& program,
                                                const Tabulation& options,
                                                Tables* evidence = nullptr);

}  // namespace ctc::translate
