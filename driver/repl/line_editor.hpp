// Lines from the user, with libedit's editing, history and completion on a terminal.
#pragma once

#include <histedit.h>

#include <cstdio>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ctc::driver {

class LineEditor {
 public:
  /// Given the line up to the cursor, the words that could stand for its last word.
  using Completer =
      std::function<std::vector<std::string>(std::string_view before, std::string_view word)>;

  explicit LineEditor(Completer completer);
  ~LineEditor();
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;

  [[nodiscard]] bool is_interactive() const { return editor_ != nullptr; }

  struct Line {
    std::string text;
    bool is_cancelled = false;  ///< By Ctrl-C.
  };

  /// Nothing at the end of the input.
  std::optional<Line> read(std::string prompt);

 private:
  static LineEditor& owner_of(EditLine* editor);
  unsigned char complete();

  /// As libedit wants it: 1 for a key, 0 at the end of the input, and -1 on an error.
  int read_key(wchar_t* key);
  void attend_to(int signal);
  void follow_resize();

  Completer completer_;
  EditLine* editor_ = nullptr;
  std::FILE* screen_ = nullptr;
  History* history_ = nullptr;
  std::filesystem::path history_path_;
  std::string prompt_;
  bool is_cancelled_ = false;
};

}  // namespace ctc::driver
