#include "support/shell.hpp"

#include <fmt/format.h>

#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace ctc::testing {

namespace fs = std::filesystem;

fs::path source_folder() { return CTC_SOURCE_DIR; }

fs::path build_folder() { return CTC_BINARY_DIR; }

std::string quoted(const fs::path& path) {
  std::string word = "'";
  for (const char letter : path.string()) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

std::string contents_of(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

Shell::Shell() {
  std::string pattern = fs::temp_directory_path() / "ctc-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make a folder");
  root_ = pattern;
  fs::create_directory(root_ / "work");
  fs::create_directory_symlink(source_folder() / "samples", root_ / "work/samples");
  fs::create_directory_symlink(source_folder() / "tests/cases", root_ / "work/cases");
}

Shell::~Shell() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

void Shell::write(const std::string& name, const std::string& text) const {
  const fs::path path = root_ / "work" / name;
  fs::create_directories(path.parent_path());
  std::ofstream(path, std::ios::binary) << text;
}

std::string Shell::in_folder(const std::string& command) const {
  return fmt::format("cd {} && PATH={}:$PATH\n{}", testing::quoted(root_ / "work"),
                     testing::quoted(build_folder()), command);
}

Outcome Shell::run(const std::string& command) const {
  const std::string script = in_folder("exec </dev/null >../out 2>../err\n" + command);
  const pid_t child = fork();
  if (child == 0) {
    execlp("bash", "bash", "-o", "pipefail", "-c", script.c_str(), nullptr);
    _exit(127);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          contents_of(root_ / "out"), contents_of(root_ / "err")};
}

std::string Shell::output(const std::string& command) const {
  const Outcome outcome = run(command);
  return outcome.status == 0
             ? outcome.out
             : fmt::format("`{}` gave status {}: {}", command, outcome.status, outcome.err);
}

}  // namespace ctc::testing
