// Replaces data of level 0 by its code, which codes.hpp defines.
//
// A constructor and its selectors are small definitions over `pair`. A `rec` on data at the type ρ
// is one on fuel at `N -> ρ`, and so is `size`; that is why T_0 goes to T_1, and no other level
// moves.
#pragma once

#include "core/program.hpp"

namespace ctc::translate {

[[nodiscard]] core::Type type_with_numbers(core::Type type);

/// The program is simplified terms with no cycle, and its data holds no function. The constructors
/// of the data in the entry's type become exports.
[[nodiscard]] core::Program with_data_as_numbers(const core::Program& program);

}  // namespace ctc::translate
