#include "backend/link/link.hpp"

#include <cstdlib>
#include <iterator>
#include <sstream>
#include <vector>

#include "backend/link/library_header.hpp"
#include "base/process/scratch_folder.hpp"

namespace ctc::embedded {
std::string_view runtime_object();
std::string_view library_runtime_object();
}  // namespace ctc::embedded

namespace ctc::backend {
namespace {

using Words = std::vector<std::string>;

/// The variable may carry flags, as in `ccache cc` or `cc -static`.
Words tool_command(const char* variable, const char* otherwise, const Words& arguments) {
  const char* const chosen = std::getenv(variable);
  std::istringstream words(chosen != nullptr ? chosen : "");
  Words command{std::istream_iterator<std::string>(words), {}};
  if (command.empty()) command.emplace_back(otherwise);
  command.insert(command.end(), arguments.begin(), arguments.end());
  return command;
}

std::string linked(const ScratchFolder& folder, const Objects& objects, std::string_view runtime,
                   Linkage linkage, const Words& flags = {}) {
  const std::string output = folder.path_of("linked.o");
  Words arguments{"-o", output};
  for (std::size_t index = 0; index < objects.size(); ++index)
    arguments.push_back(folder.holding("program" + std::to_string(index) + ".o", objects[index]));
  arguments.push_back(folder.holding("runtime.o", runtime));
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  if (linkage == Linkage::Object) {
    arguments.insert(arguments.end(), {"-r", "-nostdlib"});
  } else {
    arguments.insert(arguments.end(), {"-lgmp", "-pthread"});
  }
  return folder.run({tool_command("CC", "cc", arguments), output, "link the program",
                     "install a C compiler, or name one in CC",
                     "it needs GMP's library (Debian: libgmp-dev)"});
}

}  // namespace

std::string link(const Objects& objects, Linkage linkage) {
  return linked(ScratchFolder(), objects, embedded::runtime_object(), linkage);
}

std::string shared_library(const Objects& objects, const std::string& soname) {
  const ScratchFolder folder;
  // The standard library's templates stay visible, whatever the runtime was compiled with.
  const std::string exports = folder.holding("exports", "{ local: _Z*; };");
  return linked(
      folder, objects, embedded::library_runtime_object(), Linkage::Executable,
      {"-shared", "-Xlinker", "--version-script=" + exports, "-Xlinker", "-soname=" + soname});
}

std::string archive(const Objects& objects, const std::string& name) {
  const ScratchFolder folder;
  const std::string member = folder.holding(
      "library.o", linked(folder, objects, embedded::library_runtime_object(), Linkage::Object));
  const auto run = [&](const Words& command, const std::string& output) {
    return folder.run({command, output, "make the library",
                       "install binutils, or name its tools in OBJCOPY and AR", "see its message"});
  };
  Words arguments{member};
  for (const std::string& function : functions_of_library(name))
    arguments.push_back("--keep-global-symbol=" + function);
  run(tool_command("OBJCOPY", "objcopy", arguments), member);
  const std::string output = folder.path_of("library.a");
  return run(tool_command("AR", "ar", {"rcsD", output, member}), output);
}

}  // namespace ctc::backend
