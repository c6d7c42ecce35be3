// The texts that have been read, kept so that a diagnostic can quote them.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "frontend/limits.hpp"

namespace ctc::frontend {

struct SourceFile {
  std::uint32_t id = 0;  ///< The `file` of a `Location`.
  std::string name;
  std::string text;
  std::vector<std::size_t> line_starts{0};
};

[[nodiscard]] const SourceFile& prelude_file();

class Sources {
 public:
  /// Texts by path.
  using Snapshot = std::map<std::string, std::string>;

  Sources() = default;

  /// The files of `snapshot` are read as they were, whatever has become of them.
  explicit Sources(Snapshot snapshot) : snapshot_(std::move(snapshot)) {}
  const SourceFile& add(std::string name, std::string_view bytes);

  /// Reads a file. `wanted_at` is the place to blame if it cannot be read.
  const SourceFile& read(const std::string& path, const Limits& limits, Location wanted_at = {});
  const SourceFile& read_standard_input(const Limits& limits);

  [[nodiscard]] const std::deque<SourceFile>& files() const { return files_; }

  [[nodiscard]] const SourceFile& file_of(Location location) const;

 private:
  Snapshot snapshot_;
  std::deque<SourceFile> files_;
};

}  // namespace ctc::frontend
