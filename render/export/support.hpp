// The definitions that exported terms rely on: operations, data types, recursors and sizes.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>

#include "render/export/sizes.hpp"
#include "render/export/vocabulary.hpp"

namespace ctc::render {

class Support {
 public:
  Support(Vocabulary& words, Budget& budget) : vocabulary(words), sizes_(words, budget) {}

  // Each of these gives a name, and notes that its definition is wanted.

  /// `name` is a key of the dialect's support.
  std::string named(std::string_view name);
  std::string recursor_for(core::Type data);
  std::string size_for(core::Type data) { return sizes_.function_for(data); }

  /// The definitions that have come to be wanted since the last call.
  std::string new_definitions();

  Vocabulary& vocabulary;

 private:
  Sizes sizes_;
  std::set<std::string_view> named_;
  std::map<core::DataId, std::string> recursors_;
  std::set<std::string> written_;  ///< By name.
  std::set<core::DataId> declared_;
};

}  // namespace ctc::render
