// The memory of the word version, which words.hpp describes.
#pragma once

#include "runtime/words.hpp"

namespace ctc::runtime {

/// Gives `target` an empty region.
void open_region(WordWorld& target);

/// Leaves the current attempt for the general version.
[[noreturn]] void abandon_attempt();

}  // namespace ctc::runtime
