// The ids by which the parts of programs and derivations refer to each other.
#pragma once

#include <cstdint>

namespace ctc::core {

enum class VariableId : std::uint32_t {};
enum class TermId : std::uint32_t {};
enum class DefinitionId : std::uint32_t {};
enum class StepId : std::uint32_t {};

/// What a pass has said of a variable or a definition, as a key into that pass's evidence.
enum class Tag : std::uint32_t { None };

}  // namespace ctc::core
