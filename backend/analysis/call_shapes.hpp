// Makes every call a full one, so that there are no partial applications at run time.
//
// A definition is given all its parameters, under λs if need be. The program is whole and
// monomorphic, so all closures of one type can take the same number of arguments at once: the
// fewest that any λ of that type has, or any call of that type gives.
#pragma once

#include <cstddef>
#include <map>

#include "core/program.hpp"

namespace ctc::backend {

[[nodiscard]] kernel::Program saturate_calls(kernel::Program program);

/// A term as the definition that it calls, if any, and the arguments left for closures.
struct CallShape {
  kernel::TermId head;
  const kernel::Definition* callee = nullptr;
  kernel::DefinitionId callee_id{};
  std::span<const kernel::TermId> direct;
  std::span<const kernel::TermId> rest;
  kernel::Type rest_type;  ///< The type of what takes `rest`.
};

[[nodiscard]] CallShape call_shape_of(const kernel::Program& program, kernel::TermId term);

class ClosureArities {
 public:
  /// The program's calls must have been saturated.
  explicit ClosureArities(const kernel::Program& program);

  [[nodiscard]] std::size_t of(kernel::Type type) const { return arities_.at(type); }

  /// A λ as the parameters that its closure takes, and its body under them.
  [[nodiscard]] kernel::Abstraction open(const kernel::Program& program,
                                         kernel::TermId lambda) const;

 private:
  std::map<kernel::Type, std::size_t> arities_;
};

}  // namespace ctc::backend
