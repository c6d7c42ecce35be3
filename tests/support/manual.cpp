#include "support/manual.hpp"

#include <sstream>

namespace ctc::testing {

std::vector<Example> examples_in(const std::filesystem::path& page, const Shell& shell) {
  std::vector<Example> examples;
  std::istringstream text(contents_of(page));
  for (std::string fence; std::getline(text, fence);) {
    if (!fence.starts_with("```")) continue;
    std::string block;
    for (std::string line; std::getline(text, line) && line != "```";) {
      block += line + "\n";
      if (fence != "```console") continue;
      if (line.starts_with("$ ")) {
        examples.push_back({line.substr(2), ""});
      } else {
        examples.back().output += line + "\n";
      }
    }
    if (fence.find(" file=") != std::string::npos)
      shell.write(fence.substr(fence.find('=') + 1), block);
  }
  return examples;
}

}  // namespace ctc::testing
