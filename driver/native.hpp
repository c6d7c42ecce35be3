// The whole way from a checked program to machine code.
#pragma once

#include <vector>

#include "backend/llvm/machine_code.hpp"
#include "backend/pipeline.hpp"
#include "driver/input.hpp"

namespace ctc::driver {

/// The passes between a checked program and LLVM, in order.
[[nodiscard]] std::vector<backend::PassDescription> optimiser_passes();

/// Whether no argument of an entry of this type is or holds a function.
[[nodiscard]] bool takes_plain_values(core::Type entry);

/// Refuses an entry whose result holds a function.
void check_result_is_printable(const core::Definition& entry);

/// The entry's arguments and result hold no function. Remarks and dumps go to standard error. The
/// command line sets the target's level and processor.
[[nodiscard]] backend::MachineCode native_code(const Input& input, const core::Program& program,
                                               backend::Target target);

}  // namespace ctc::driver
