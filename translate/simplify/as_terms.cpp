#include "translate/simplify/as_terms.hpp"

#include "kernel/threads.hpp"
#include "translate/derivations/read_back.hpp"
#include "translate/simplify/simplify.hpp"

namespace ctc::translate {

core::Program as_terms(const core::Program& program, Audience audience) {
  // A derivation's threads are explicit already.
  return simplify(read_back(kernel::resolve_threads(program)), audience);
}

}  // namespace ctc::translate
