#include "backend/link/library_header.hpp"

#include <fmt/format.h>

namespace ctc::backend {
namespace {

// The values of `ctc_status` are those of `runtime::Outcome`.
constexpr std::string_view header_frame =
    R"({mark} for {entry} : {type}. Link with -lgmp -pthread. */
#ifndef CTC_LIBRARY_{name}_H
#define CTC_LIBRARY_{name}_H

#include <gmp.h>
#include <stdint.h>

#ifndef CTC_STATUS_DEFINED
#define CTC_STATUS_DEFINED
typedef enum ctc_status {{
  CTC_OK = 0,
  CTC_OVERFLOW = 1,      /* The value does not fit 64 bits; the mpz form gives it. */
  CTC_OUT_OF_STACK = 2,
  CTC_OUT_OF_MEMORY = 3, /* Or a product or power is too long. */
  CTC_NEGATIVE = 4       /* An argument is below 0. */
}} ctc_status;
#endif

#ifdef __cplusplus
extern "C" {{
#endif

/* Any thread may call these at any time. They set `result` only if they return CTC_OK. */
ctc_status {on_words}(uint64_t *result{words});
ctc_status {on_integers}(mpz_t result{integers});

/* The most that each later call may use; 0 asks for the default. */
void {set_limits}(uint64_t stack_bytes, uint64_t heap_bytes);

#ifdef __cplusplus
}}
#endif

#endif
)";

}  // namespace

std::array<std::string, 3> functions_of_library(const std::string& name) {
  return {name + "_u64", name + "_mpz", name + "_set_limits"};
}

std::string header_of_library(const std::string& name, const core::Definition& entry) {
  std::string words;
  std::string integers;
  for (std::size_t index = 1; index <= entry.type.arity(); ++index) {
    words += fmt::format(", uint64_t n{}", index);
    integers += fmt::format(", const mpz_t n{}", index);
  }
  const auto [on_words, on_integers, set_limits] = functions_of_library(name);
  return fmt::format(fmt::runtime(header_frame), fmt::arg("mark", header_mark),
                     fmt::arg("entry", entry.name), fmt::arg("type", to_string(entry.type)),
                     fmt::arg("name", name), fmt::arg("on_words", on_words),
                     fmt::arg("words", words), fmt::arg("on_integers", on_integers),
                     fmt::arg("integers", integers), fmt::arg("set_limits", set_limits));
}

}  // namespace ctc::backend
