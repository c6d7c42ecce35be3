#include "runtime/program/failure.hpp"

#include <unistd.h>

namespace ctc::runtime {
namespace {

const char* program_name = "ctc";
void (*preparation)() = nullptr;

void put(std::string_view text) {
  // There is nowhere left to report that standard error cannot be written.
  [[maybe_unused]] const auto written = write(STDERR_FILENO, text.data(), text.size());
}

void put_line(std::string_view kind, std::initializer_list<std::string_view> parts) {
  if (preparation != nullptr) preparation();
  put(program_name);
  put(kind);
  for (const std::string_view part : parts) put(part);
  put("\n");
}

}  // namespace

void set_program_name(const char* name) { program_name = name; }

void before_complaints(void (*prepare)()) { preparation = prepare; }

void complain(std::initializer_list<std::string_view> parts) { put_line(": error: ", parts); }

void complain_of_own_fault(std::initializer_list<std::string_view> parts) {
  put_line(": internal error: ", parts);
  put("note: this is a fault of ctc, not of your program; please report it, with the program and "
      "the command\n");
}

void fail(Status status, std::initializer_list<std::string_view> parts) {
  complain(parts);
  _exit(static_cast<int>(status));
}

Decimal::Decimal(std::uint64_t number) {
  do {
    digits_[--start_] = static_cast<char>('0' + (number % 10));
    number /= 10;
  } while (number != 0);
}

}  // namespace ctc::runtime
