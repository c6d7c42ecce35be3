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
#include "runtime/numbers/numbers.hpp"
#include "runtime/program/cell_numeral.hpp"
#include "runtime/program/cells.hpp"
#include "runtime/program/lines.hpp"
#include "runtime/program/stack.hpp"

namespace ctc::runtime {
namespace {

void print_usage(std::FILE* stream, const Entry& entry, const char* command) {
  std::fprintf(stream, "usage: %s", command);
  for (std::uint64_t index = 1; index <= entry.arity; ++index) std::fprintf(stream, " N%lu", index);
  std::fprintf(stream, "\nPrints the value of %s : %s%s.\n", entry.name, entry.type,
               entry.arity > 0 ? " at decimal numerals of any size" : "");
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

std::string_view excerpt_of(const char* word) {
  constexpr std::size_t longest = 60;
  return {word, strnlen(word, longest)};
}

/// The arguments of one call, as they are read.
class Tuple {
 public:
  explicit Tuple(const Entry& entry)
      : entry_(entry), values_(static_cast<Value*>(allocate(bytes()))) {}
  Tuple(const Tuple&) = delete;
  Tuple& operator=(const Tuple&) = delete;

  ~Tuple() {
    std::for_each_n(values_, std::min(count_, entry_.arity), release);
    deallocate(values_, bytes());
  }

  [[nodiscard]] bool empty() const { return count_ == 0; }

  void add(const char* numeral) {
    if (count_ < entry_.arity) values_[count_] = ctc_numeral(numeral);
    ++count_;
  }

  /// If it is not, complains, beginning with `place`.
  [[nodiscard]] bool is_complete(std::string_view place) const {
    if (count_ == entry_.arity) return true;
    complain({place, "`", entry_.name, "` takes ", Decimal(entry_.arity).text(),
              entry_.arity == 1 ? " argument" : " arguments", ", not ", Decimal(count_).text()});
    return false;
  }

  std::optional<Status> answer() {
    count_ = 0;
    const Value value = entry_.call(values_);
    mpz_out_str(stdout, 10, Digits(value).get());
    release(value);
    std::putchar('\n');
    return flush_output();
  }

 private:
  [[nodiscard]] std::size_t bytes() const { return (entry_.arity + 1) * sizeof(Value); }

  const Entry& entry_;
  Value* values_;
  std::uint64_t count_ = 0;
};

std::optional<Status> answer_line(const Entry& entry, Cells cells, std::uint64_t number) {
  std::array<char, 48> place{};
  std::snprintf(place.data(), place.size(), "line %lu of standard input: ", number);

  Tuple tuple(entry);
  while (char* const cell = cells.next()) {
    const CellNumeral numeral(cell);
    if (numeral.digits() == nullptr) {
      const bool may_be_several = cells.is_by_semicolons() && std::strpbrk(cell, ", ") != nullptr;
      complain({place.data(), "`", excerpt_of(cell), "` ", numeral.refusal(),
                may_be_several ? "; if it is several numbers, put `;` between them" : ""});
      return Status::Usage;
    }
    tuple.add(numeral.digits());
  }
  if (tuple.empty()) return std::nullopt;
  return tuple.is_complete(place.data()) ? tuple.answer() : Status::Usage;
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
    if (const auto end = answer_line(entry, {line, by_semicolons}, number)) return *end;
  }
  if (std::ferror(stdin) == 0) return Status::Done;
  complain({"cannot read standard input: ", std::strerror(errno)});
  return Status::Usage;
}

Status answer_arguments(const Entry& entry, const char* command,
                        std::span<const char* const> words) {
  Tuple tuple(entry);
  if (const auto wrong = std::ranges::find_if_not(words, is_numeral); wrong != words.end()) {
    complain({"`", excerpt_of(*wrong), "` is not a decimal numeral"});
  } else {
    for (const char* word : words) tuple.add(word);
    if (tuple.is_complete("")) return tuple.answer().value_or(Status::Done);
  }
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

bool is_numeral(std::string_view word) {
  return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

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
