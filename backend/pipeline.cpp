#include "backend/pipeline.hpp"

#include <array>
#include <utility>

#include "backend/calls.hpp"
#include "backend/connectives.hpp"
#include "backend/constants.hpp"
#include "backend/last_rounds.hpp"
#include "backend/ownership.hpp"
#include "backend/schedule.hpp"
#include "backend/sinking.hpp"
#include "backend/upward_loops.hpp"

namespace ctc::backend {
namespace {

constexpr std::array passes{
    fold_constants,
    // These two give the form that demand analysis reads.
    expand_connectives,
    saturate_calls,
    // It names the previous value of every recursion; those that stay lazy are then sunk again.
    count_upward,
    split_last_rounds,
    sink_lets,
};

}  // namespace

ir::Module to_ir(kernel::Program program) {
  for (const auto pass : passes) program = pass(std::move(program));
  ir::Module module = schedule(program);
  for (ir::Function& function : module.functions) assign_ownership(function);
  return module;
}

}  // namespace ctc::backend
