// Removes all data, so that a program is a term of the paper's T or CT.
//
// Data that holds functions becomes a table (tables.hpp), and then what is left becomes numbers
// (numbers.hpp). Codes have no threads, so CT is raised first and lowered afterwards.
#pragma once

#include <cstdint>
#include <string>

#include "core/program.hpp"
#include "translate/lower/lower.hpp"

namespace ctc::translate {

[[nodiscard]] bool has_data(const core::Program& program);

/// What an entry of `type` has once it is encoded.
[[nodiscard]] core::Type encoded_type(core::Type type);

/// `program` is in T_level, or progresses and is in CT_level. So is the result, except that T_0
/// with data goes to T_1.
[[nodiscard]] Translation encode(const core::Program& program, core::System system, unsigned level,
                                 std::uint64_t budget);

/// How the data in an entry's type is coded, as lines of a comment; none if it has no data.
[[nodiscard]] std::string legend_of(const core::Definition& entry);

}  // namespace ctc::translate
