// The whole way from a checked program to machine code.
#pragma once

#include <string>

#include "backend/codegen.hpp"
#include "backend/pipeline.hpp"
#include "driver/input.hpp"
#include "translate/lower.hpp"

namespace ctc::driver {

/// The program's entry takes numbers only.
[[nodiscard]] inline std::string native_code(const Input& input, const kernel::Program& program,
                                             backend::Format format) {
  return backend::generate(
      backend::to_ir(translate::lower_for_compilation(program, input.standard)), format,
      input.options.optimisation);
}

}  // namespace ctc::driver
