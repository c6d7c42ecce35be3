// The call graph of each group of mutually recursive definitions, over their parameters.
//
// The arcs are read off the program's coderivation, so they are the threads that the kernel sees.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/program.hpp"
#include "kernel/progress/call_graph.hpp"

namespace ctc::translate {

/// The predecessor of a number, or a field that has the type of the data that holds it.
struct DirectField {
  std::uint32_t constructor = 0;
  std::uint32_t position = 0;

  auto operator<=>(const DirectField&) const = default;
};

/// The calls that one definition makes to another with the same threads: one edge of the graph.
struct CallSites {
  std::vector<Location> locations;

  /// For each parameter of the callee, which direct field of its source it is, if it is one.
  std::vector<std::optional<DirectField>> direct;
};

struct RecursiveGroup {
  struct Member {
    core::DefinitionId definition;
    std::vector<std::string> parameter_names{};  ///< Empty where the source gives none.
    std::vector<core::Type> parameter_types{};
    std::optional<std::uint32_t> first_matched{};  ///< The parameter whose match is all the body.
    std::unordered_map<core::TermId, kernel::CallId> calls{};
  };

  std::vector<Member> members;         ///< The nodes of the graph.
  std::vector<std::uint32_t> entries;  ///< The members that are named outside the group.
  kernel::CallGraph graph;
  Store<kernel::CallId, CallSites> sites;
  bool takes_data = false;
};

/// The program must have been simplified, so that every thread is a variable.
[[nodiscard]] std::vector<RecursiveGroup> recursive_groups(const core::Program& program);

/// All that the entry reaches, as if it were one group.
[[nodiscard]] RecursiveGroup whole_call_graph(const core::Program& program);

}  // namespace ctc::translate
