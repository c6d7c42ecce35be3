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

#include "core/program.hpp"

namespace ctc::translate {

struct Tabulation {
  unsigned level = 0;  ///< Data up to this level is kept.

  /// Keep each recursor at its very type, as addresses.hpp says. That
  /// takes quadratic time, and only T_0 needs it.
  bool keep_recursor_types = false;

  core::Origin origin = core::Origin::Anonymous;  ///< Of the definitions that are added.
};

/// Whether some term of the program is data of `level` or more, or a function on or into it.
[[nodiscard]] bool has_data_from(const core::Program& program, unsigned level);

[[nodiscard]] core::Type type_with_tables(core::Type type, unsigned level);

/// The program is simplified terms with no cycle.
[[nodiscard]] core::Program with_data_as_tables(const core::Program& program,
                                                const Tabulation& options);

}  // namespace ctc::translate
