// Writes a value that holds no function, as the source spells it.
#pragma once

#include <cstdio>

#include "runtime/abi.hpp"

namespace ctc::runtime {

/// It borrows the value. Shared parts can make the text vast, so it stops if the stream fails.
void print_value(std::FILE* stream, const Layouts& layouts, LayoutId type, Value value);

}  // namespace ctc::runtime
