// Writes a command's result, whole or not at all.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/sources.hpp"

namespace ctc::driver {

enum class Permissions : std::uint8_t { Data, Executable };

/// Writes to standard output. Returns false if its reader has gone away, which is no error.
bool print(std::string_view bytes);

/// Whether the path leads to a descriptor, as /dev/stdout does. Such a file is added to, never
/// replaced.
[[nodiscard]] bool names_open_file(const std::string& path);

/// The path `-` is standard output. None of the files in `inputs` may be overwritten.
void write_output(const std::string& path, std::string_view bytes, const frontend::Sources& inputs,
                  Permissions permissions = Permissions::Data);

struct Output {
  std::string path;
  std::string bytes;
  Permissions permissions = Permissions::Data;
};

/// Files that belong together: no old one is replaced until all the new ones are written.
void write_outputs(const std::vector<Output>& outputs, const frontend::Sources& inputs);

}  // namespace ctc::driver
