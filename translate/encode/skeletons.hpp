// The skeleton of data that is above a level: the same data, with 0 for each function above it.
//
// A function has size 0, so a value and its skeleton have one size.
#pragma once

#include <map>

#include "core/type.hpp"
#include "translate/encode/type_groups.hpp"

namespace ctc::translate {

class Skeletons {
 public:
  explicit Skeletons(unsigned level) : level_(level) {}

  /// Lists and tuples stay such. Another type that is too high gets a new declaration.
  core::Type of(core::Type type);

 private:
  void declare_for(const TypeGroup& group);
  core::FieldType field_for(core::Type type, const std::vector<core::Type>& members);

  unsigned level_;
  std::map<core::Type, core::Type> known_;
};

/// How a declaration with no parameters says `type`.
[[nodiscard]] core::FieldType as_field(core::Type type);

}  // namespace ctc::translate
