#include "base/process/scratch_folder.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "base/error.hpp"
#include "base/process/children.hpp"

namespace ctc {

ScratchFolder::ScratchFolder() {
  const char* const chosen = std::getenv("TMPDIR");
  const std::string parent = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  path_ = std::filesystem::absolute(parent) / "ctc-XXXXXX";
  if (mkdtemp(path_.data()) == nullptr) {
    reject_usage(
        fmt::format("cannot make a temporary folder in {}: {}", parent, std::strerror(errno)));
  }
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::path_of(std::string_view name) const {
  return fmt::format("{}/{}", path_, name);
}

std::string ScratchFolder::holding(std::string_view name, std::string_view bytes) const {
  std::ofstream file(path_of(name), std::ios::binary);
  file << bytes;
  file.close();
  if (!file) reject_usage(fmt::format("cannot write {}: {}", path_of(name), std::strerror(errno)));
  return path_of(name);
}

bool ScratchFolder::succeeds(std::vector<std::string> command, std::string_view purpose,
                             std::string_view if_absent) const {
  std::vector<char*> words;
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);

  // The program's own temporary files go with ours.
  std::string own_folder = "TMPDIR=" + path_;
  std::vector<char*> environment{own_folder.data()};
  for (char** setting = environ; *setting != nullptr; ++setting) {
    if (!std::string_view(*setting).starts_with("TMPDIR=")) environment.push_back(*setting);
  }
  environment.push_back(nullptr);

  keep_statuses_of_children();
  pid_t child = 0;
  if (const int error =
          posix_spawnp(&child, words.front(), nullptr, nullptr, words.data(), environment.data());
      error != 0) {
    reject_usage(fmt::format("cannot start `{}` to {}: {}; {}", words.front(), purpose,
                             std::strerror(error), if_absent));
  }
  return wait_for(child) == 0;
}

std::string ScratchFolder::run(const Job& job) const {
  std::ostringstream bytes;
  if (!succeeds(job.command, job.purpose, job.if_absent) ||
      !(bytes << std::ifstream(job.output, std::ios::binary).rdbuf())) {
    reject_usage(
        fmt::format("`{}` could not {}; {}", job.command.front(), job.purpose, job.if_failed));
  }
  return std::move(bytes).str();
}

}  // namespace ctc
