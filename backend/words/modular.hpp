// Remainders in the word version, where a dividend often overflows and the remainder does not.
#pragma once

#include <functional>

#include "backend/ir/block_builder.hpp"
#include "core/program.hpp"

namespace ctc::backend {

/// Emits `dividend % divisor`. `evaluate` emits their parts.
ir::Operand word_remainder(const core::Program& program, core::TermId dividend,
                           core::TermId divisor, BlockBuilder& builder,
                           const std::function<ir::Operand(core::TermId)>& evaluate);

}  // namespace ctc::backend
