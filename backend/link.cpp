#include "backend/link.hpp"

#include <cstdlib>
#include <iterator>
#include <sstream>
#include <vector>

#include "backend/workshop.hpp"

namespace ctc::embedded {
std::string_view runtime_object();
}

namespace ctc::backend {
namespace {

/// `$CC` may carry flags, as in `ccache cc` or `cc -static`.
std::vector<std::string> compiler_command() {
  const char* const chosen = std::getenv("CC");
  std::istringstream words(chosen != nullptr ? chosen : "");
  std::vector<std::string> command{std::istream_iterator<std::string>(words), {}};
  if (command.empty()) command.emplace_back("cc");
  return command;
}

}  // namespace

std::string link(std::string_view object, Linkage linkage) {
  const Workshop folder;
  const std::string output = folder.path_of("linked");
  std::vector<std::string> command = compiler_command();
  command.insert(command.end(), {"-o", output, folder.holding("program.o", object),
                                 folder.holding("runtime.o", embedded::runtime_object())});
  if (linkage == Linkage::Executable) {
    command.insert(command.end(), {"-lgmp", "-pthread"});
  } else {
    command.insert(command.end(), {"-r", "-nostdlib"});
  }
  return folder.run({command, output, "link the program", "install a C compiler, or name one in CC",
                     "it needs GMP's library (Debian: libgmp-dev)"});
}

}  // namespace ctc::backend
