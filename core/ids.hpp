// The ids by which the parts of programs and derivations refer to each other.
#pragma once

#include <cstdint>

namespace ctc::core {

enum class VariableId : std::uint32_t {};
enum class TermId : std::uint32_t {};
enum class DefinitionId : std::uint32_t {};
enum class StepId : std::uint32_t {};

}  // namespace ctc::core
