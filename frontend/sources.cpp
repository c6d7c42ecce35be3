#include "frontend/sources.hpp"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "base/text/unicode.hpp"
#include "core/prelude.hpp"

namespace ctc::embedded {
std::string_view prelude_source();
}

namespace ctc::frontend {
namespace {

[[noreturn]] void unreadable(const std::string& name, Location wanted_at) {
  throw Error(Failure::Usage, wanted_at,
              fmt::format("cannot read {}: {}", name, std::strerror(errno)));
}

std::string contents_of(std::FILE* stream, const std::string& name, const Limits& limits,
                        Location wanted_at) {
  std::string bytes;
  std::array<char, 1U << 16U> buffer{};
  while (std::feof(stream) == 0) {
    bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), stream));
    if (std::ferror(stream) != 0) unreadable(name, wanted_at);
    if (bytes.size() > limits.file_bytes) {
      throw Error(
          Failure::Limit, wanted_at,
          fmt::format("{} passes the limit of {} bytes for one file; --max-file-size raises it",
                      name, limits.file_bytes));
    }
  }
  return bytes;
}

SourceFile decoded_file(std::uint32_t id, std::string name, std::string_view bytes) {
  SourceFile file{id, std::move(name), text::decode(bytes)};
  for (auto end = file.text.find('\n'); end != std::string::npos;
       end = file.text.find('\n', end + 1))
    file.line_starts.push_back(end + 1);
  return file;
}

}  // namespace

const SourceFile& prelude_file() {
  static const SourceFile file =
      decoded_file(core::prelude_file, "<prelude>", embedded::prelude_source());
  return file;
}

const SourceFile& Sources::add(std::string name, std::string_view bytes) {
  return files_.emplace_back(
      decoded_file(static_cast<std::uint32_t>(files_.size() + 1), std::move(name), bytes));
}

const SourceFile& Sources::file_of(Location location) const {
  return location.file == core::prelude_file ? prelude_file() : files_.at(location.file - 1);
}

const SourceFile& Sources::read(const std::string& path, const Limits& limits, Location wanted_at) {
  if (const auto kept = snapshot_.find(path); kept != snapshot_.end())
    return add(path, kept->second);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(path.c_str(), "rb"),
                                                               std::fclose);
  if (!stream) unreadable(path, wanted_at);
  return add(path, contents_of(stream.get(), path, limits, wanted_at));
}

const SourceFile& Sources::read_standard_input(const Limits& limits) {
  return add("<stdin>", contents_of(stdin, "standard input", limits, {}));
}

}  // namespace ctc::frontend
