// The bodies of a recursive group's members, with their recursive calls sent elsewhere.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "core/program.hpp"
#include "translate/raise/recursive_groups.hpp"

namespace ctc::translate {

/// What is left of a member's body inside the recursors on its parameters.
struct Branch {
  struct Known {
    std::uint32_t constructor = 0;
    std::vector<core::VariableId> fields;
  };

  core::TermId body{};

  /// The parameters whose constructors are settled here, so that a match on one has one live arm.
  std::map<core::VariableId, Known> known{};

  std::size_t copies = 1;  ///< How often those recursors write it.
};

/// Its terms, less those of its dead arms.
[[nodiscard]] std::vector<core::TermId> terms_in(const core::Program& program,
                                                 const Branch& branch);

class Bodies {
 public:
  /// What a call becomes, given its arguments.
  using Routing = std::function<core::TermId(kernel::CallId, std::vector<core::TermId>)>;

  /// Keeps the members as they are now, and gives their parameters the source's names.
  Bodies(core::Program& program, const RecursiveGroup& group);

  [[nodiscard]] const core::Definition& of(std::uint32_t member) const {
    return originals_[member];
  }

  /// Those of `calls` that are written in a branch of the member.
  [[nodiscard]] kernel::CallSet written_in(std::uint32_t member, const Branch& branch,
                                           kernel::CallSet calls) const;

  /// The member as a function, with such a branch written in place.
  core::TermId in_place(std::uint32_t member, const Branch& branch, const Routing& route);

  /// The same as a call of one definition, which has a parameter for each recursive call. However
  /// often this is asked for, the body is written once.
  core::TermId shared(std::uint32_t member, const Routing& route);

  /// The first member's of those definitions, if there are any.
  [[nodiscard]] std::optional<core::DefinitionId> first_shared() const;

 private:
  struct OpenBody {
    core::DefinitionId definition{};
    kernel::CallSet calls;  ///< What its first parameters stand for.
  };

  const OpenBody& open_body(std::uint32_t member);
  core::TermId rerouted(std::uint32_t member, core::TermId term, const Branch& branch,
                        const Routing& route);

  core::Program& program_;
  const RecursiveGroup& group_;
  std::vector<core::Definition> originals_;
  std::map<std::uint32_t, OpenBody> open_bodies_;
};

}  // namespace ctc::translate
