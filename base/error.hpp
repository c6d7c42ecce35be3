// How every stage says no: a located message, and the kind of failure that decides the exit status.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace ctc {

/// A byte offset into a source file. The frontend knows the files; file 0 is nowhere.
struct Location {
  std::uint32_t file = 0;
  std::uint32_t offset = 0;

  [[nodiscard]] bool known() const { return file != 0; }
  auto operator<=>(const Location&) const = default;
};

struct Note {
  Location location;
  std::string message;
};

/// How a number gets to a callee, or to a premiss. Positions count from 0.
struct Passage {
  std::uint32_t position = 0;
  std::string name;                       ///< Empty if the source gives none.
  std::optional<std::uint32_t> source{};  ///< Nothing if it starts a new thread.
  std::string source_name{};
  bool falls = false;
};

/// One call, or one step of a derivation, on a loop that does not progress.
struct Hop {
  Location location;
  std::string from;
  std::string to;
  std::vector<Passage> numbers{};
};

/// The values are exit statuses.
enum class Failure : std::uint8_t { Refused = 1, Usage = 2, Limit = 3 };

class Error : public std::runtime_error {
 public:
  Error(Failure kind, Location where, const std::string& message, std::vector<Note> remarks = {})
      : std::runtime_error(message), failure(kind), location(where), notes(std::move(remarks)) {}

  Failure failure;
  Location location;
  std::vector<Note> notes;
  std::vector<Hop> loop;       ///< For a refusal on progress; the notes say it in words.
  std::vector<Error> further;  ///< Independent errors that the same run found.
};

[[noreturn]] inline void refuse(Location location, const std::string& message,
                                std::vector<Note> notes = {}) {
  throw Error(Failure::Refused, location, message, std::move(notes));
}

[[noreturn]] inline void reject_usage(const std::string& message) {
  throw Error(Failure::Usage, {}, message);
}

}  // namespace ctc
