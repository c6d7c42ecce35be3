// A temporary folder in which to run another program, with no shell. Nothing is left of it, even
// after an interruption.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/process/interruptions.hpp"

namespace ctc {

class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] std::string path_of(std::string_view name) const;

  /// Writes a file, and returns its path.
  [[nodiscard]] std::string holding(std::string_view name, std::string_view bytes) const;

  struct Job {
    std::vector<std::string> command;
    std::string output;          ///< The path that the command writes.
    std::string_view purpose;    ///< Completes "cannot start `cc` to ...".
    std::string_view if_absent;  ///< Advice.
    std::string_view if_failed;
  };

  /// Whether the command exits with status 0. The words are as in a `Job`.
  [[nodiscard]] bool succeeds(std::vector<std::string> command, std::string_view purpose,
                              std::string_view if_absent) const;

  /// Returns the bytes of the output.
  [[nodiscard]] std::string run(const Job& job) const;

 private:
  DeferredInterruptions interruptions_;
  std::string path_;
};

}  // namespace ctc
