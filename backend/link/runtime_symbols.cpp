#include "backend/link/runtime_symbols.hpp"

#include "runtime/compact.hpp"
#include "runtime/words.hpp"

namespace ctc::backend {

std::vector<RuntimeSymbol> runtime_symbols() {
  using namespace runtime;
  return {
      {"ctc_add", ctc_add},
      {"ctc_subtract", ctc_subtract},
      {"ctc_multiply", ctc_multiply},
      {"ctc_multiply_modulo", ctc_multiply_modulo},
      {"ctc_multiply_modulo_any", ctc_multiply_modulo_any},
      {"ctc_sum_of_products", ctc_sum_of_products},
      {"ctc_divide", ctc_divide},
      {"ctc_remainder", ctc_remainder},
      {"ctc_power", ctc_power},
      {"ctc_minimum", ctc_minimum},
      {"ctc_maximum", ctc_maximum},
      {"ctc_compare", ctc_compare},
      {"ctc_numeral", ctc_numeral},
      {"ctc_release", ctc_release},
      {"ctc_review_page", ctc_review_page},
      {"ctc_refill", ctc_refill},
      {"ctc_allocate", ctc_allocate},
      {"ctc_deallocate", ctc_deallocate},
      {"ctc_free_lists", &ctc_free_lists},
      {"ctc_size", ctc_size},
      {"ctc_force", ctc_force},
      {"ctc_is_ready", ctc_is_ready},
      {"ctc_is_cheap_closure", ctc_is_cheap_closure},
      {"ctc_is_cheap_power", ctc_is_cheap_power},
      {"ctc_remember", ctc_remember},
      {"ctc_frame", ctc_frame},
      {"ctc_stress", ctc_stress},
      {"ctc_word_from", ctc_word_from},
      {"ctc_count_step", ctc_count_step},
      {"ctc_add_any", ctc_add_any},
      {"ctc_subtract_any", ctc_subtract_any},
      {"ctc_multiply_any", ctc_multiply_any},
      {"ctc_sum_of_products_any", ctc_sum_of_products_any},
      {"ctc_divide_any", ctc_divide_any},
      {"ctc_remainder_any", ctc_remainder_any},
      {"ctc_minimum_any", ctc_minimum_any},
      {"ctc_maximum_any", ctc_maximum_any},
      {"ctc_compare_any", ctc_compare_any},
      {"ctc_retain_any", ctc_retain_any},
      {"ctc_release_any", ctc_release_any},
      {"ctc_main", ctc_main},
      {"ctc_attempt", ctc_attempt},
      {"ctc_overflow", ctc_overflow},
      {"ctc_forgive", ctc_forgive},
      {"ctc_word_power", ctc_word_power},
      {"ctc_word_modulo", ctc_word_modulo},
      {"ctc_wide_from", ctc_wide_from},
      {"ctc_wide_power", ctc_wide_power},
      {"ctc_wide_divide", ctc_wide_divide},
      {"ctc_wide_remainder", ctc_wide_remainder},
      {"ctc_word_force_number", ctc_word_force_number},
      {"ctc_word_force_function", ctc_word_force_function},
      {"ctc_word_is_cheap_closure", ctc_word_is_cheap_closure},
      {"ctc_word_unwind", ctc_word_unwind},
      {"ctc_word_collect", ctc_word_collect},
  };
}

}  // namespace ctc::backend
