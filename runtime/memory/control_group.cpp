// The memory limit of the process's control group, in version 1 or 2.
//
// /proc/self/cgroup names the group within its hierarchy, and /proc/self/mountinfo says where that
// hierarchy, or in a container a part of it, can be seen. Every ancestor's limit binds as well.
#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <initializer_list>

#include "runtime/memory/memory.hpp"

namespace ctc::runtime {
namespace {

/// One that cannot be opened has no lines.
class SystemFile {
 public:
  explicit SystemFile(std::initializer_list<std::string_view> parts_of_path) {
    std::size_t length = 0;
    for (const std::string_view part : parts_of_path) length += part.size();
    auto* const path = static_cast<char*>(std::calloc(length + 1, 1));
    if (path == nullptr) return;
    char* end = path;
    for (const std::string_view part : parts_of_path) end = std::ranges::copy(part, end).out;
    file_ = std::fopen(path, "re");
    std::free(path);
  }

  ~SystemFile() {
    if (file_ != nullptr) std::fclose(file_);
    std::free(line_);
  }

  SystemFile(const SystemFile&) = delete;
  SystemFile& operator=(const SystemFile&) = delete;

  /// Without its newline, or null at the end.
  char* next_line() {
    if (file_ == nullptr || getline(&line_, &capacity_, file_) < 0) return nullptr;
    line_[std::strcspn(line_, "\n")] = '\0';
    return line_;
  }

 private:
  std::FILE* file_ = nullptr;
  char* line_ = nullptr;
  std::size_t capacity_ = 0;
};

struct Hierarchy {
  std::string_view file_system;
  std::string_view controller;  ///< Version 2 names none.
  std::string_view limit_file;
  std::string_view usual_place;
};

constexpr std::array<Hierarchy, 2> hierarchies{{
    {"cgroup", "memory", "/memory.limit_in_bytes", "/sys/fs/cgroup/memory"},
    {"cgroup2", "", "/memory.max", "/sys/fs/cgroup"},
}};

/// Removes the first field from `text`, and returns it.
std::string_view take_field(std::string_view& text, char separator) {
  const std::string_view field(text.data(), std::min(text.find(separator), text.size()));
  text.remove_prefix(std::min(field.size() + 1, text.size()));
  return field;
}

bool is_listed(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    if (take_field(list, ',') == word) return true;
  }
  return false;
}

/// The next field of a line of mountinfo, where `\040` is a space. It is decoded in place.
std::string_view take_mount_field(char*& line) {
  char* const start = line;
  char* end = start;
  while (*line != '\0' && *line != ' ') {
    unsigned char byte = 0;
    const bool is_escape = *line == '\\' && strnlen(line, 4) == 4 &&
                           std::from_chars(line + 1, line + 4, byte, 8).ptr == line + 4;
    *end++ = is_escape ? static_cast<char>(byte) : *line;
    line += is_escape ? 4 : 1;
  }
  if (*line == ' ') ++line;
  return {start, end};
}

/// The least limit from `group`, which is empty or starts with a slash, up to the mount point.
std::uint64_t limit_of_ancestry(std::string_view root, std::string_view mount_point,
                                std::string_view group, const Hierarchy& hierarchy) {
  std::uint64_t limit = unlimited;
  SystemFile file({root, mount_point, group, hierarchy.limit_file});
  // The word `max` leaves it as it is.
  if (const char* const line = file.next_line())
    std::from_chars(line, line + std::strlen(line), limit);
  if (!group.starts_with('/')) return limit;
  group.remove_suffix(group.size() - group.rfind('/'));
  return std::min(limit, limit_of_ancestry(root, mount_point, group, hierarchy));
}

std::uint64_t limit_of_group(std::string_view root, std::string_view group,
                             const Hierarchy& hierarchy) {
  SystemFile mounts({root, "/proc/self/mountinfo"});
  while (char* line = mounts.next_line()) {
    for (int skipped = 0; skipped < 3; ++skipped) take_mount_field(line);
    std::string_view top = take_mount_field(line);
    const std::string_view mount_point = take_mount_field(line);
    while (*line != '\0' && take_mount_field(line) != "-") {
    }
    if (take_mount_field(line) != hierarchy.file_system) continue;
    take_mount_field(line);
    if (!hierarchy.controller.empty() && !is_listed(hierarchy.controller, line)) continue;

    if (top == "/") top.remove_suffix(1);
    if (!group.starts_with(top)) continue;
    const std::string_view below(group.begin() + top.size(), group.end());
    if (below.empty() || below.starts_with('/'))
      return limit_of_ancestry(root, mount_point, below, hierarchy);
  }
  return limit_of_ancestry(root, hierarchy.usual_place, group, hierarchy);
}

}  // namespace

std::uint64_t control_group_limit(std::string_view root) {
  std::uint64_t limit = unlimited;
  // Even without /proc, a container may show its own group here.
  for (const Hierarchy& hierarchy : hierarchies)
    limit = std::min(limit, limit_of_ancestry(root, hierarchy.usual_place, "", hierarchy));

  SystemFile groups({root, "/proc/self/cgroup"});
  while (const char* const line = groups.next_line()) {
    std::string_view group = line;
    take_field(group, ':');
    const std::string_view controllers = take_field(group, ':');
    for (const Hierarchy& hierarchy : hierarchies) {
      if (controllers == hierarchy.controller || is_listed(hierarchy.controller, controllers))
        limit = std::min(limit, limit_of_group(root, group, hierarchy));
    }
  }
  return limit;
}

}  // namespace ctc::runtime
