#include "translate/simplify/as_terms.hpp"

#include <utility>

#include "kernel/threads.hpp"
#include "translate/derivations/read_back.hpp"
#include "translate/simplify/simplify.hpp"

namespace ctc::translate {

core::Program as_terms(const core::Program& program, Audience audience) {
  // A derivation's threads are explicit already.
  core::Program terms = read_back(kernel::resolve_threads(program));
  terms.note_ancestors();
  return simplify(std::move(terms), audience);
}

}  // namespace ctc::translate
