// Runs commands as a user types them, in a folder of their own with `ctc` on the path.
#pragma once

#include <filesystem>
#include <string>

namespace ctc::testing {

[[nodiscard]] std::filesystem::path source_folder();

/// Where `ctc` was built.
[[nodiscard]] std::filesystem::path build_folder();

/// One word of a shell command.
[[nodiscard]] std::string quoted(const std::filesystem::path& path);

[[nodiscard]] std::string contents_of(const std::filesystem::path& path);

/// The text of a file of this project.
[[nodiscard]] inline std::string source_file(const std::string& name) {
  return contents_of(source_folder() / name);
}

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// A prefix that caps a command's address space. The sanitizers need all of it.
#ifdef CTC_SANITIZE
inline constexpr const char* under_2_gb = "";
#else
inline constexpr const char* under_2_gb = "ulimit -v 2000000; ";
#endif

class Shell {
 public:
  /// The folder starts with links to `samples` and `cases`.
  Shell();
  ~Shell();
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;

  void write(const std::string& name, const std::string& text) const;
  [[nodiscard]] Outcome run(const std::string& command) const;

  /// The output of a command that must succeed; otherwise its status and complaint.
  [[nodiscard]] std::string output(const std::string& command) const;

  /// The command, made to run in the folder.
  [[nodiscard]] std::string in_folder(const std::string& command) const;

 private:
  std::filesystem::path root_;
};

}  // namespace ctc::testing
