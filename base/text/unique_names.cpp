#include "base/text/unique_names.hpp"

namespace ctc::text {

std::string UniqueNames::claim(const std::string& wanted) {
  std::string name = wanted;
  while ((is_reserved_ && is_reserved_(name)) || !taken_.insert(name).second) {
    name =
        wanted + separator_ + std::to_string(++last_suffix_.try_emplace(wanted, 1).first->second);
  }
  return name;
}

void UniqueNames::release(const std::string& wanted, const std::string& name) {
  taken_.erase(name);
  if (name != wanted) --last_suffix_[wanted];
}

}  // namespace ctc::text
