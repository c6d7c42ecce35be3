// What a REPL knows: a loaded file, and the definitions typed since.
//
// It keeps them as text, and does all work on them in a child process. So neither Ctrl-C nor
// running out of memory can lose a definition.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "driver/input.hpp"

namespace ctc::driver {

class Session {
 public:
  explicit Session(Options options);

  // These show their own results and errors. After an error the session is as it was.

  /// Takes the place of the file loaded before. The files are read once, now.
  void load(const std::string& path);
  void reload();

  /// Definitions, data types, derivations and imports. One with the name of an earlier one replaces
  /// it; the names of types are apart from the others.
  void define(const std::string& text);

  /// Runs a command whose entry is the term.
  void with_term(const std::string& term, const std::function<int(Input&)>& command) const;

  [[nodiscard]] const std::set<std::string>& names() const { return state_.names; }

 private:
  struct Item {
    std::string name;
    bool is_type = false;
    std::string text{};
  };

  struct State {
    std::string path;
    std::vector<Item> items;  ///< The newest first.
    frontend::Sources::Snapshot files;
    std::set<std::string> names;

    [[nodiscard]] std::string text() const;
  };

  [[nodiscard]] std::vector<Item> items_in(const std::string& text) const;
  void adopt_if(bool is_sound, State next);

  Options options_;
  State state_;
  std::string wanted_;  ///< The file to reload, even if it failed to load.
};

}  // namespace ctc::driver
