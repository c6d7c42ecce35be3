#include "support/terminal.hpp"

#include <poll.h>
#include <pty.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <stdexcept>
#include <utility>

namespace ctc::testing {

Terminal::Terminal(const Shell& shell, const std::string& command) {
  const std::string script = shell.in_folder(
      "export HOME=$PWD TERM=xterm LC_ALL=C.UTF-8; unset NO_COLOR XDG_STATE_HOME; " + command);
  const winsize size{.ws_row = 50, .ws_col = 200, .ws_xpixel = 0, .ws_ypixel = 0};
  child_ = forkpty(&master_, nullptr, nullptr, &size);
  if (child_ < 0) throw std::runtime_error("cannot open a pseudo-terminal");
  if (child_ != 0) return;
  std::signal(SIGINT, SIG_DFL);
  std::signal(SIGTSTP, SIG_DFL);
  execlp("bash", "bash", "-c", script.c_str(), nullptr);
  _exit(127);
}

Terminal::~Terminal() {
  kill(-child_, SIGKILL);
  close(master_);
  waitpid(child_, nullptr, 0);
}

void Terminal::type(const std::string& keys) const {
  if (write(master_, keys.data(), keys.size()) != std::ssize(keys))
    throw std::runtime_error("cannot type");
}

void Terminal::resize(unsigned short columns) const {
  const winsize size{.ws_row = 50, .ws_col = columns, .ws_xpixel = 0, .ws_ypixel = 0};
  if (ioctl(master_, TIOCSWINSZ, &size) != 0) throw std::runtime_error("cannot resize");
}

std::string Terminal::until(const std::string& text) {
  constexpr int milliseconds_of_silence = 60'000;
  std::array<char, 4096> buffer{};
  while (unread_.find(text) == std::string::npos) {
    pollfd wanted{.fd = master_, .events = POLLIN, .revents = 0};
    const ssize_t count = poll(&wanted, 1, milliseconds_of_silence) > 0
                              ? read(master_, buffer.data(), buffer.size())
                              : 0;
    if (count <= 0) return std::exchange(unread_, "");
    unread_.append(buffer.data(), static_cast<std::size_t>(count));
  }
  std::string shown = unread_.substr(0, unread_.find(text) + text.size());
  unread_.erase(0, shown.size());
  return shown;
}

}  // namespace ctc::testing
