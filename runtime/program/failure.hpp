// How a running program stops early.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <string_view>

namespace ctc::runtime {

enum class Status : std::uint8_t { Done = 0, Usage = 2, Limit = 3, Fault = 70 };

/// Sets the word with which messages begin.
void set_program_name(const char* name);

/// Sets what is done before each message, which may be in a signal handler.
void before_complaints(void (*prepare)());

/// Writes to standard error. It allocates nothing and is safe in a signal handler.
void complain(std::initializer_list<std::string_view> parts);

/// Complains, and ends the process.
[[noreturn]] void fail(Status status, std::initializer_list<std::string_view> parts);

/// Says that ctc is at fault, and asks for a report. It is as safe as `complain`.
void complain_of_own_fault(std::initializer_list<std::string_view> parts);

/// A number as text, with no allocation.
class Decimal {
 public:
  explicit Decimal(std::uint64_t number);

  [[nodiscard]] std::string_view text() const {
    return {digits_.data() + start_, digits_.size() - start_};
  }

 private:
  std::array<char, 20> digits_{};
  std::size_t start_ = digits_.size();
};

}  // namespace ctc::runtime
