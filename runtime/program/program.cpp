#include "runtime/program/program.hpp"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <optional>

#include "runtime/memory/objects.hpp"
#include "runtime/memory/region.hpp"
#include "runtime/memory/stress.hpp"
#include "runtime/numbers/numbers.hpp"
#include "runtime/program/argument_list.hpp"
#include "runtime/program/lines.hpp"
#include "runtime/program/stack.hpp"
#include "runtime/program/value_printer.hpp"

namespace ctc::runtime {
namespace {

void print_usage(std::FILE* stream, const Entry& entry, const char* command) {
  std::fprintf(stream, "usage: %s", command);
  for (std::uint64_t index = 0; index < entry.arity; ++index) {
    std::fprintf(stream, " %s%lu", entry.layouts->is_number(entry.signature[index]) ? "N" : "VALUE",
                 index + 1);
  }
  const char* const inputs = takes_data(entry) ? " at values that are written as in the source"
                                               : " at decimal numerals of any size";
  std::fprintf(stream, "\nPrints the value of %s : %s%s.\n", entry.name, entry.type,
               entry.arity > 0 ? inputs : "");
}

/// Nothing if standard output can be written, else how to end.
std::optional<Status> flush_output() {
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return std::nullopt;
  if (errno == EPIPE) return Status::Done;
  complain({"cannot write to standard output: ", std::strerror(errno)});
  return Status::Usage;
}

Status print_help(const Entry& entry, const char* command) {
  print_usage(stdout, entry, command);
  if (entry.arity > 0) std::puts("With no arguments, answers each line of standard input.");
  std::puts(
      "\n  --stack SIZE     the most stack to use, such as 512M or 2G (default: half of memory)"
      "\n  --memory SIZE    the most heap to use (default: three eighths of memory)"
      "\n  --max-bits SIZE  the longest product or power, in bits (default: 4G)"
      "\n  --help           show this");
  return flush_output().value_or(Status::Done);
}

std::optional<Status> print_answer(const Entry& entry, ArgumentList& arguments) {
  const Value value = arguments.call();
  print_value(stdout, *entry.layouts, entry.signature[entry.arity], value);
  release(value);
  std::putchar('\n');
  return flush_output();
}

std::optional<Status> answer_line(const Entry& entry, Cells cells, std::uint64_t number) {
  ArgumentList arguments(entry);
  if (!arguments.read_line(cells, number)) return Status::Usage;
  return arguments.empty() ? std::nullopt : print_answer(entry, arguments);
}

Status answer_standard_input(const Entry& entry) {
  Lines lines;
  std::uint64_t number = 0;
  bool by_semicolons = false;
  while (char* const line = lines.next()) {
    if (++number == 1) {
      // Excel's way of naming the separator.
      const std::string_view first = line + std::strspn(line, " \"");
      by_semicolons = first.starts_with("sep=;");
      if (by_semicolons || first.starts_with("sep=,")) continue;
    }
    if (const auto end = answer_line(entry, {line, by_semicolons, takes_data(entry)}, number))
      return *end;
  }
  if (std::ferror(stdin) == 0) return Status::Done;
  complain({"cannot read standard input: ", std::strerror(errno)});
  return Status::Usage;
}

Status answer_arguments(const Entry& entry, const char* command,
                        std::span<const char* const> words) {
  ArgumentList arguments(entry);
  if (arguments.read_words(words)) return print_answer(entry, arguments).value_or(Status::Done);
  print_usage(stderr, entry, command);
  return Status::Usage;
}

/// If `words` begins with `flag`, reads its size and says how many words that took; else 0.
std::size_t read_size_flag(std::span<char* const> words, std::string_view flag,
                           std::uint64_t& size) {
  std::string_view text = words.front();
  if (!text.starts_with(flag)) return 0;
  text.remove_prefix(flag.size());
  const bool separate = text.empty() && words.size() > 1;
  if (separate) text = words[1];
  if (!separate && text.starts_with('=')) text.remove_prefix(1);
  const auto parsed = parse_size(text);
  if (!parsed) fail(Status::Usage, {flag, " takes a size such as 512M or 2G"});
  size = *parsed;
  return separate ? 2 : 1;
}

}  // namespace

Status serve(const Entry& entry, const char* command, std::span<const char* const> arguments,
             MemoryLimits limits) {
  if (limits.number_bits < lowest_bit_limit || limits.number_bits > highest_bit_limit)
    fail(Status::Usage, {"--max-bits takes a size from 128 to 32G"});
  limit_numbers(limits.number_bits);
  const std::uint64_t memory = available_memory();
  limit_heap(limits.heap != 0 ? limits.heap : memory / 8 * 3);
  Status status = Status::Done;
  run_on_stack(limits.stack != 0 ? limits.stack : memory / 2, [&] {
    status = arguments.empty() && entry.arity > 0 ? answer_standard_input(entry)
                                                  : answer_arguments(entry, command, arguments);
    forget_constants();
    release_region();
    if (is_stressed && live_objects() != 0) internal_fault("an object was never freed");
  });
  return status;
}

int ctc_main(const Entry* entry, int count, char** words) {
  const char* const command = count > 0 ? words[0] : entry->name;
  set_program_name(command);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  MemoryLimits limits;
  std::size_t kept = 0;
  for (std::span rest(words + 1, static_cast<std::size_t>(std::max(count - 1, 0)));
       !rest.empty();) {
    const std::string_view word = rest.front();
    if (word == "--help" || word == "-h") return static_cast<int>(print_help(*entry, command));
    const std::size_t taken = read_size_flag(rest, "--stack", limits.stack) +
                              read_size_flag(rest, "--memory", limits.heap) +
                              read_size_flag(rest, "--max-bits", limits.number_bits);
    if (taken == 0) words[++kept] = rest.front();
    rest = rest.subspan(std::max<std::size_t>(taken, 1));
  }
  return static_cast<int>(serve(*entry, command, {words + 1, kept}, limits));
}

}  // namespace ctc::runtime
