// Runs each command of the `console` blocks in the README and the docs, and compares its output.
#include <sstream>
#include <vector>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

struct Example {
  std::string command;
  std::string output;
};

void add_examples(const std::filesystem::path& page, std::vector<Example>& examples) {
  std::istringstream text(contents_of(page));
  bool in_console = false;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("```")) {
      in_console = line == "```console";
    } else if (in_console && line.starts_with("$ ")) {
      examples.push_back({line.substr(2), ""});
    } else if (in_console) {
      examples.back().output += line + "\n";
    }
  }
}

TEST_CASE("the manual's examples print what it says") {
  std::vector<Example> examples;
  add_examples(source_folder() / "README.md", examples);
  for (const auto& page : std::filesystem::directory_iterator(source_folder() / "docs"))
    add_examples(page, examples);
  CHECK(examples.size() >= 8);
  const Shell shell;
  for (const auto& [command, output] : examples) {
    INFO(command);
    CHECK(shell.output(command) == output);
  }
}

}  // namespace
}  // namespace ctc::testing
