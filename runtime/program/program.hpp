// A compiled entry as a command: values in, from the arguments or standard input, and values out.
#pragma once

#include <span>

#include "runtime/abi.hpp"
#include "runtime/memory/memory.hpp"
#include "runtime/program/failure.hpp"

namespace ctc::runtime {

/// Prints the entry's value at `arguments`. With none, where some are wanted, it answers each line
/// of standard input. `command` is what a usage message shows before the arguments.
[[nodiscard]] Status serve(const Entry& entry, const char* command,
                           std::span<const char* const> arguments, MemoryLimits limits);

}  // namespace ctc::runtime
