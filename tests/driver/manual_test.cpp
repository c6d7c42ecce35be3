// Runs each command of the `console` blocks in the README and the docs, and compares its output.
#include <regex>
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

/// Saves the blocks that are marked `file=NAME`.
std::vector<Example> examples_in(const std::filesystem::path& page, const Shell& shell) {
  std::vector<Example> examples;
  std::istringstream text(contents_of(page));
  for (std::string fence; std::getline(text, fence);) {
    if (!fence.starts_with("```")) continue;
    std::string block;
    for (std::string line; std::getline(text, line) && line != "```";) {
      block += line + "\n";
      if (fence != "```console") continue;
      if (line.starts_with("$ ")) {
        examples.push_back({line.substr(2), ""});
      } else {
        examples.back().output += line + "\n";
      }
    }
    if (fence.find(" file=") != std::string::npos)
      shell.write(fence.substr(fence.find('=') + 1), block);
  }
  return examples;
}

std::vector<std::filesystem::path> manual_pages() {
  std::vector pages{source_folder() / "README.md", source_folder() / "CONTRIBUTING.md"};
  for (const auto& file : std::filesystem::directory_iterator(source_folder() / "docs")) {
    if (file.path().extension() == ".md") pages.push_back(file);
  }
  return pages;
}

TEST_CASE("the manual's examples print what it says") {
  int count = 0;
  for (const auto& page : manual_pages()) {
    const Shell shell;
    for (const auto& [command, output] : examples_in(page, shell)) {
      INFO(command);
      CHECK(shell.output("exec 2>&1; " + command) == output);
      ++count;
    }
  }
  CHECK(count >= 25);
}

TEST_CASE("the prelude's page has each of its schemas, at its type") {
  const Shell shell;
  shell.write("prelude.t", source_file("frontend/prelude.t"));
  const std::string page = source_file("docs/prelude.md");
  const std::string listing = shell.output("ctc check prelude.t");
  const std::regex schema(R"((\w+) : (.*(List|\ba\b).*)  \(T_)");
  int count = 0;
  for (std::sregex_iterator found(listing.begin(), listing.end(), schema), end; found != end;
       ++found) {
    const std::size_t row = page.find("| `" + found->str(1) + " ");
    INFO(found->str(1));
    REQUIRE(row != std::string::npos);
    CHECK_THAT(page.substr(row, page.find('\n', row) - row), has("| `" + found->str(2) + "` |"));
    ++count;
  }
  CHECK(count > 30);
}

TEST_CASE("the files that the manual names exist") {
  const std::regex link(R"(\]\(([^)#]+))");
  const std::regex source(R"(`([a-z]+/[a-z_]+\.(hpp|cpp|t|ct))`)");
  for (const auto& page : manual_pages()) {
    const std::string text = contents_of(page);
    for (const auto& [pattern, base] :
         {std::pair{link, page.parent_path()}, {source, source_folder()}}) {
      for (std::sregex_iterator found(text.begin(), text.end(), pattern), end; found != end;
           ++found) {
        INFO(page << " names " << found->str(1));
        CHECK(exists(base / found->str(1)));
      }
    }
  }
}

}  // namespace
}  // namespace ctc::testing
