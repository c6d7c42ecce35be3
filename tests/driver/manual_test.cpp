// Runs each command of the `console` blocks in the README and the docs, and compares its output.
#include <regex>
#include <vector>

#include "support/catch.hpp"
#include "support/manual.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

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
