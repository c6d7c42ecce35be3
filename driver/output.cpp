#include "driver/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstring>
#include <filesystem>
#include <optional>

#include "base/error.hpp"
#include "base/process/interruptions.hpp"
#include "driver/terminal.hpp"

namespace ctc::driver {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void unwritable(std::string_view name, int error) {
  reject_usage(fmt::format("cannot write {}: {}", name, std::strerror(error)));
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

mode_t allowed_by_umask(mode_t mode) {
  const mode_t mask = umask(0);
  umask(mask);
  return mode & ~mask;
}

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

/// A link there stands for a file that is open, not for the path that it shows.
bool is_in_proc(const fs::path& path) {
  struct statfs system{};
  return statfs(folder_of(path).c_str(), &system) == 0 && system.f_type == PROC_SUPER_MAGIC;
}

/// Where a chain of links ends, whether or not a file is there yet.
fs::path end_of_links(const std::string& name) {
  // The system is asked first, since it knows a loop, and a link that we may not follow.
  if (struct stat status{}; stat(name.c_str(), &status) != 0 && errno != ENOENT)
    unwritable(name, errno);
  fs::path path = name;
  for (std::error_code no_link; !is_in_proc(path);) {
    const fs::path target = fs::read_symlink(path, no_link);
    if (no_link) break;
    path = path.parent_path() / target;
  }
  return path;
}

std::optional<int> own_descriptor(const fs::path& path) {
  std::error_code ignored;
  const fs::path folder = fs::canonical(folder_of(path), ignored);
  const std::string name = path.filename();
  int descriptor = 0;
  const bool is_own = folder == fs::canonical("/proc/self/fd", ignored) ||
                      folder == fs::canonical("/proc/thread-self/fd", ignored);
  if (!is_own || !fs::is_symlink(path, ignored)) return std::nullopt;
  std::from_chars(name.data(), name.data() + name.size(), descriptor);
  return descriptor;
}

/// Adds to a file that some process has open. Returns 0 or an error number.
int write_to_open_file(const fs::path& path, const Output& output) {
  // Our own descriptor is used as it is, so that whoever shares it goes on after what we wrote.
  const auto own = own_descriptor(path);
  const int file = own ? dup(*own) : open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  if (struct stat old{}; file >= 0 && output.permissions == Permissions::Executable &&
                         fstat(file, &old) == 0 && S_ISREG(old.st_mode) && old.st_size == 0)
    fchmod(file, old.st_mode | allowed_by_umask(0111U));
  return write_and_close(file, output.bytes);
}

/// A file beside its target, so that the old one stands until the new one is whole.
class Replacement {
 public:
  Replacement() = default;
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() {
    if (!temporary_.empty()) unlink(temporary_.c_str());
  }

  /// These return 0 or an error number.
  int prepare(const Output& output) {
    target_ = end_of_links(output.path);
    std::string pattern = target_.parent_path() / ".ctc-XXXXXX";
    const int file = mkstemp(pattern.data());
    if (file < 0) return errno;
    temporary_ = pattern;
    mode_t mode = allowed_by_umask(output.permissions == Permissions::Executable ? 0777U : 0666U);
    if (struct stat old{};
        output.permissions == Permissions::Data && stat(target_.c_str(), &old) == 0)
      mode = old.st_mode & 0666U;
    fchmod(file, mode);
    return write_and_close(file, output.bytes);
  }

  int commit() {
    if (rename(temporary_.c_str(), target_.c_str()) != 0) return errno;
    temporary_.clear();
    return 0;
  }

 private:
  fs::path target_;
  std::string temporary_;
};

void check_is_no_input(const std::string& path, const frontend::Sources& inputs) {
  std::error_code ignored;
  for (const frontend::SourceFile& input : inputs.files()) {
    if (fs::equivalent(input.name == "<stdin>" ? "/dev/stdin" : input.name, path, ignored) &&
        fs::is_regular_file(path, ignored)) {
      reject_usage(fmt::format("the output {} is one of the inputs; name another with -o", path));
    }
  }
}

}  // namespace

bool print(std::string_view bytes) {
  end_activity();
  const int error = write_all(STDOUT_FILENO, bytes);
  if (error != 0 && error != EPIPE) unwritable("to standard output", error);
  return error == 0;
}

bool names_open_file(const std::string& path) { return is_in_proc(end_of_links(path)); }

void write_output(const std::string& path, std::string_view bytes, const frontend::Sources& inputs,
                  Permissions permissions) {
  if (path == "-") {
    print(bytes);
  } else {
    write_outputs({{path, std::string(bytes), permissions}}, inputs);
  }
}

void write_outputs(const std::vector<Output>& outputs, const frontend::Sources& inputs) {
  end_activity();
  const auto require = [](int error, const Output& output) {
    if (error != 0 && error != EPIPE) unwritable(output.path, error);
  };
  std::vector<const Output*> files;
  for (const Output& output : outputs) {
    check_is_no_input(output.path, inputs);
    std::error_code ignored;
    if (names_open_file(output.path)) {
      require(write_to_open_file(end_of_links(output.path), output), output);
    } else if (fs::exists(output.path, ignored) && !fs::is_regular_file(output.path, ignored)) {
      // A device or a pipe cannot be replaced.
      require(write_and_close(open(output.path.c_str(), O_WRONLY | O_CLOEXEC), output.bytes),
              output);
    } else {
      files.push_back(&output);
    }
  }
  const DeferredInterruptions interruptions;
  std::vector<Replacement> replacements(files.size());
  for (std::size_t index = 0; index < files.size(); ++index)
    require(replacements[index].prepare(*files[index]), *files[index]);
  if (DeferredInterruptions::any_came()) return;
  for (std::size_t index = 0; index < files.size(); ++index)
    require(replacements[index].commit(), *files[index]);
}

}  // namespace ctc::driver
