#include "driver/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "backend/interruptions.hpp"
#include "driver/terminal.hpp"
#include "kernel/error.hpp"

namespace ctc::driver {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void unwritable(std::string_view name, int error) {
  kernel::reject_usage(fmt::format("cannot write {}: {}", name, std::strerror(error)));
}

/// Returns 0 or an error number.
int write_all(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

int write_and_close(int file, std::string_view bytes) {
  if (file < 0) return errno;
  const int error = write_all(file, bytes);
  return close(file) != 0 && error == 0 ? errno : error;
}

/// Writes beside the target and then renames, so that the old file stands until the new one is
/// whole.
int replace(const fs::path& target, std::string_view bytes, Permissions permissions) {
  const backend::DeferredInterruptions interruptions;
  std::string temporary = target.parent_path() / ".ctc-XXXXXX";
  const int file = mkstemp(temporary.data());
  if (file < 0) return errno;
  const mode_t mask = umask(0);
  umask(mask);
  mode_t mode = (permissions == Permissions::Executable ? 0777U : 0666U) & ~mask;
  if (struct stat old{}; permissions == Permissions::Data && stat(target.c_str(), &old) == 0) {
    mode = old.st_mode & 0666U;
  }
  fchmod(file, mode);
  int error = write_and_close(file, bytes);
  if (backend::DeferredInterruptions::any_came()) error = EINTR;
  if (error == 0 && rename(temporary.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) unlink(temporary.c_str());
  return error;
}

}  // namespace

bool print(std::string_view bytes) {
  end_activity();
  const int error = write_all(STDOUT_FILENO, bytes);
  if (error != 0 && error != EPIPE) unwritable("to standard output", error);
  return error == 0;
}

void write_output(const std::string& path, std::string_view bytes, const frontend::Sources& inputs,
                  Permissions permissions) {
  end_activity();
  if (path == "-") {
    print(bytes);
    return;
  }
  std::error_code ignored;
  for (const frontend::SourceFile& input : inputs.files()) {
    if (fs::equivalent(input.name, path, ignored)) {
      kernel::reject_usage(
          fmt::format("the output {} is one of the inputs; name another with -o", path));
    }
  }
  // A device or a pipe cannot be replaced, and a link is followed to its file.
  const bool exists = fs::exists(path, ignored);
  const int error =
      exists && !fs::is_regular_file(path, ignored)
          ? write_and_close(open(path.c_str(), O_WRONLY | O_CLOEXEC), bytes)
          : replace(exists ? fs::canonical(path, ignored) : fs::path(path), bytes, permissions);
  if (error != 0 && error != EPIPE) unwritable(path, error);
}

}  // namespace ctc::driver
