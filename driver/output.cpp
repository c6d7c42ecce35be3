#include "driver/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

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
    // A link is followed to its file.
    std::error_code ignored;
    const bool exists = fs::exists(output.path, ignored);
    target_ = exists ? fs::canonical(output.path, ignored) : fs::path(output.path);
    std::string pattern = target_.parent_path() / ".ctc-XXXXXX";
    const int file = mkstemp(pattern.data());
    if (file < 0) return errno;
    temporary_ = pattern;
    const mode_t mask = umask(0);
    umask(mask);
    mode_t mode = (output.permissions == Permissions::Executable ? 0777U : 0666U) & ~mask;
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
    // A device or a pipe cannot be replaced.
    std::error_code ignored;
    if (fs::exists(output.path, ignored) && !fs::is_regular_file(output.path, ignored)) {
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
