#include "backend/link.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>
#include <vector>

#include "kernel/error.hpp"

namespace ctc::embedded {
std::string_view runtime_object();
}

namespace ctc::backend {
namespace {

using kernel::reject_usage;

class ScratchFolder {
 public:
  ScratchFolder() {
    const char* const chosen = std::getenv("TMPDIR");
    const std::string parent = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
    path_ = std::filesystem::absolute(parent) / "ctc-XXXXXX";
    if (mkdtemp(path_.data()) == nullptr) {
      reject_usage(
          fmt::format("cannot make a temporary folder in {}: {}", parent, std::strerror(errno)));
    }
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] std::string path_of(std::string_view name) const {
    return fmt::format("{}/{}", path_, name);
  }

  [[nodiscard]] std::string holding(std::string_view name, std::string_view bytes) const {
    std::ofstream file(path_of(name), std::ios::binary);
    file << bytes;
    file.close();
    if (!file)
      reject_usage(fmt::format("cannot write {}: {}", path_of(name), std::strerror(errno)));
    return path_of(name);
  }

 private:
  std::string path_;
};

/// `$CC` may carry flags, as in `ccache cc` or `cc -static`.
std::vector<std::string> compiler_command() {
  const char* const chosen = std::getenv("CC");
  std::istringstream words(chosen != nullptr ? chosen : "");
  std::vector<std::string> command{std::istream_iterator<std::string>(words), {}};
  if (command.empty()) command.emplace_back("cc");
  return command;
}

void run(std::vector<std::string> command) {
  std::vector<char*> words;
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  pid_t child = 0;
  if (const int error =
          posix_spawnp(&child, words.front(), nullptr, nullptr, words.data(), environ);
      error != 0) {
    reject_usage(fmt::format(
        "cannot start `{}` to link the program: {}; install a C compiler, or name one in CC",
        command.front(), std::strerror(error)));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status != 0) {
    reject_usage(
        fmt::format("`{}` could not link the program; it needs GMP's library (Debian: libgmp-dev)",
                    command.front()));
  }
}

}  // namespace

std::string link(std::string_view object, Linkage linkage) {
  const ScratchFolder folder;
  const std::string output = folder.path_of("linked");
  std::vector<std::string> command = compiler_command();
  command.insert(command.end(), {"-o", output, folder.holding("program.o", object),
                                 folder.holding("runtime.o", embedded::runtime_object())});
  if (linkage == Linkage::Executable) {
    command.insert(command.end(), {"-lgmp", "-pthread"});
  } else {
    command.insert(command.end(), {"-r", "-nostdlib"});
  }
  run(command);
  std::ostringstream bytes;
  if (!(bytes << std::ifstream(output, std::ios::binary).rdbuf())) {
    reject_usage(fmt::format("`{}` wrote no program", command.front()));
  }
  return std::move(bytes).str();
}

}  // namespace ctc::backend
