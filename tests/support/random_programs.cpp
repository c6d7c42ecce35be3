#include "support/random_programs.hpp"

#include "support/random_calls.hpp"
#include "support/random_closures.hpp"
#include "support/random_ct.hpp"
#include "support/random_data.hpp"
#include "support/random_guards.hpp"
#include "support/random_t.hpp"

namespace ctc::testing {

SourceText any_random_program(Choices& choices) {
  switch (choices.below(10)) {
    case 0:
      return {random_t_program(choices), ".t"};
    case 1:
      return {random_functional(choices).program, ".t"};
    case 2:
    case 3:
      return {random_data_program(choices, {.has_data_entry = choices.below(2) == 0}), ".t"};
    case 4:
      return {random_ct_program(choices), ".ct"};
    case 5:
      return {random_judged_program(choices).text, ".ct"};
    case 6:
      return {random_closure_loop(choices), ".ct"};
    case 7:
      return {random_data_program(choices, {.system = core::System::CT}), ".ct"};
    default:
      return {random_guarded_program(choices), ".ct"};
  }
}

}  // namespace ctc::testing
