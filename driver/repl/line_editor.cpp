#include "driver/repl/line_editor.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <clocale>
#include <csignal>
#include <cstdlib>
#include <cwchar>
#include <iostream>
#include <utility>

#include "driver/repl/terminal_signals.hpp"

namespace ctc::driver {
namespace {

constexpr int lines_remembered = 1000;

/// Empty if the user has no home.
std::filesystem::path history_file() {
  const char* const state = std::getenv("XDG_STATE_HOME");
  const char* const home = std::getenv("HOME");
  if (state != nullptr && *state == '/') return std::filesystem::path(state) / "ctc/history";
  return home != nullptr && *home == '/' ? std::filesystem::path(home) / ".local/state/ctc/history"
                                         : "";
}

}  // namespace

LineEditor::LineEditor(Completer completer) : completer_(std::move(completer)) {
  if (isatty(STDIN_FILENO) == 0) return;
  // Source is UTF-8 whatever the locale, and libedit drops what its locale cannot read.
  if (std::setlocale(LC_CTYPE, "C.UTF-8") == nullptr) std::setlocale(LC_CTYPE, "");
  // Between lines Ctrl-C must not end the process.
  std::signal(SIGINT, [](int) {});

  HistEvent event{};
  history_ = history_init();
  history(history_, &event, H_SETSIZE, lines_remembered);
  history(history_, &event, H_SETUNIQUE, 1);
  history_path_ = history_file();
  std::error_code ignored;
  create_directories(history_path_.parent_path(), ignored);
  history(history_, &event, H_LOAD, history_path_.c_str());

  screen_ = isatty(STDOUT_FILENO) != 0 ? stdout : stderr;
  editor_ = el_init("ctc", stdin, screen_, stderr);
  el_set(editor_, EL_CLIENTDATA, this);
  el_set(
      editor_, EL_GETCFN,
      +[](EditLine* editor, wchar_t* key) { return owner_of(editor).read_key(key); });
  el_set(editor_, EL_EDITOR, "emacs");
  el_set(editor_, EL_HIST, history, history_);
  el_set(editor_, EL_PROMPT, +[](EditLine* editor) { return owner_of(editor).prompt_.c_str(); });
  el_set(
      editor_, EL_ADDFN, "complete", "Complete a word",
      +[](EditLine* editor, int) { return owner_of(editor).complete(); });
  el_set(editor_, EL_BIND, "^I", "complete", nullptr);
  // As a signal, Ctrl-C would be lost if it came between the prompt and the read. So it is a key.
  el_set(editor_, EL_SETTY, "-d", "-intr", nullptr);
  el_set(
      editor_, EL_ADDFN, "cancel", "Drop the line", +[](EditLine* editor, int) -> unsigned char {
        owner_of(editor).is_cancelled_ = true;
        return CC_EOF;
      });
  el_set(editor_, EL_BIND, "^C", "cancel", nullptr);
  el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_source(editor_, nullptr);
}

LineEditor::~LineEditor() {
  if (!is_interactive()) return;
  el_end(editor_);
  history_end(history_);
}

LineEditor& LineEditor::owner_of(EditLine* editor) {
  void* owner = nullptr;
  el_get(editor, EL_CLIENTDATA, &owner);
  return *static_cast<LineEditor*>(owner);
}

unsigned char LineEditor::complete() {
  const LineInfo* const line = el_line(editor_);
  const std::string_view before(line->buffer, line->cursor);
  if (before.find_first_not_of(' ') == std::string_view::npos)
    return el_insertstr(editor_, "  ") == 0 ? CC_REFRESH : CC_ERROR;
  const std::string word(before.substr(before.find_last_of(" (){}[],|\\") + 1));
  std::vector<std::string> candidates = completer_(before, word);
  std::erase_if(candidates,
                [&](const std::string& candidate) { return !candidate.starts_with(word); });
  if (candidates.empty()) return CC_ERROR;
  std::ranges::sort(candidates);
  const std::string& first = candidates.front();
  auto shared =
      static_cast<std::size_t>(std::ranges::mismatch(first, candidates.back()).in1 - first.begin());
  while ((static_cast<unsigned char>(first[shared]) & 0xC0U) == 0x80U) --shared;
  const bool is_whole = candidates.size() == 1 && !first.ends_with('/');
  const std::string added = first.substr(word.size(), shared - word.size()) + (is_whole ? " " : "");
  if (!added.empty()) return el_insertstr(editor_, added.c_str()) == 0 ? CC_REFRESH : CC_ERROR;
  std::cerr << fmt::format("\n{}\n", fmt::join(candidates, "  "));
  return CC_REDISPLAY;
}

int LineEditor::read_key(wchar_t* key) {
  constexpr auto invalid = static_cast<std::size_t>(-1);
  constexpr auto incomplete = static_cast<std::size_t>(-2);
  *key = L'\0';
  for (std::mbstate_t state{};;) {
    std::array<pollfd, 2> sources{
        {{STDIN_FILENO, POLLIN, 0}, {TerminalSignals::descriptor(), POLLIN, 0}}};
    if (poll(sources.data(), sources.size(), -1) < 0 && errno != EINTR) return -1;
    if (const int signal = TerminalSignals::take(); signal != 0) {
      attend_to(signal);
      continue;
    }
    if (sources[0].revents == 0) continue;
    char byte = 0;
    const ssize_t count = ::read(STDIN_FILENO, &byte, 1);
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    if (count <= 0) return static_cast<int>(count);
    std::size_t result = std::mbrtowc(key, &byte, 1, &state);
    if (result == invalid) result = std::mbrtowc(key, &byte, 1, &(state = {}));
    if (result == invalid) state = {};
    if (result != invalid && result != incomplete) return 1;
  }
}

void LineEditor::attend_to(int signal) {
  if (signal == SIGWINCH) return follow_resize();
  // While the process is stopped, the terminal has the shell's settings.
  el_set(editor_, EL_PREP_TERM, 0);
  if (signal == SIGTSTP) TerminalSignals::stop();
  el_set(editor_, EL_PREP_TERM, 1);
  if (signal != SIGCONT) return;
  el_resize(editor_);
  std::fputc('\r', screen_);
  el_set(editor_, EL_REFRESH);
}

void LineEditor::follow_resize() {
  el_resize(editor_);
  int columns = 0;
  el_get(editor_, EL_GETTC, "co", &columns, nullptr);
  const LineInfoW* const line = el_wline(editor_);
  const int cells = static_cast<int>(prompt_.size()) +
                    wcswidth(line->buffer, static_cast<std::size_t>(line->cursor - line->buffer));
  // libedit draws from the start of the prompt. Most terminals have by now wrapped the line anew.
  for (int rows = cells / std::max(columns, 1); rows > 0; --rows)
    el_set(editor_, EL_ECHOTC, "-s", "up", nullptr);
  std::fputc('\r', screen_);
  el_set(editor_, EL_ECHOTC, "-s", "cd", nullptr);
  el_set(editor_, EL_REFRESH);
}

std::optional<LineEditor::Line> LineEditor::read(std::string prompt) {
  Line line;
  if (!is_interactive())
    return std::getline(std::cin, line.text) ? std::optional(line) : std::nullopt;
  prompt_ = std::move(prompt);
  const TerminalSignals signals;
  el_resize(editor_);
  // Keys typed as soon as the prompt shows must not meet the terminal's own line editing.
  el_set(editor_, EL_PREP_TERM, 1);
  int count = 0;
  const char* const text = el_gets(editor_, &count);
  if (text == nullptr) {
    line.is_cancelled = std::exchange(is_cancelled_, false);
    std::cerr << "\n";
    return line.is_cancelled ? std::optional(line) : std::nullopt;
  }
  line.text = text;
  if (line.text.ends_with('\n')) line.text.pop_back();
  if (!line.text.empty()) {
    HistEvent event{};
    history(history_, &event, H_ENTER, line.text.c_str());
    history(history_, &event, H_SAVE, history_path_.c_str());
  }
  return line;
}

}  // namespace ctc::driver
