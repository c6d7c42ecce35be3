// Hands out names that differ from each other and from a language's own words.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace ctc::text {

class UniqueNames {
 public:
  using Predicate = std::function<bool(std::string_view)>;

  explicit UniqueNames(Predicate is_reserved = {}, std::string separator = "_")
      : is_reserved_(std::move(is_reserved)), separator_(std::move(separator)) {}

  void reserve(std::string name) { taken_.insert(std::move(name)); }

  [[nodiscard]] bool is_taken(const std::string& name) const { return taken_.contains(name); }

  /// `wanted` if it is free, else `wanted_2`, `wanted_3` and so on.
  std::string claim(const std::string& wanted);

  /// Gives back the name last claimed for `wanted`, at the end of its scope.
  void release(const std::string& wanted, const std::string& name);

 private:
  Predicate is_reserved_;
  std::string separator_;
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, unsigned> last_suffix_;
};

}  // namespace ctc::text
