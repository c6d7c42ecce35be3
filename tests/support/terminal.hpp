// A command on a real pseudo-terminal, which a test types at and reads.
#pragma once

#include <sys/types.h>

#include <string>

#include "support/shell.hpp"

namespace ctc::testing {

class Terminal {
 public:
  Terminal(const Shell& shell, const std::string& command);
  ~Terminal();
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  void type(const std::string& keys) const;
  void resize(unsigned short columns) const;

  /// What is shown from the last call up to and with `text`; or all of it, if that never comes.
  std::string until(const std::string& text);

  /// What is shown until the command ends.
  std::string rest() { return until(std::string(1, '\0')); }

 private:
  int master_ = -1;
  pid_t child_ = 0;
  std::string unread_;
};

}  // namespace ctc::testing
