// Describes types for the runtime; see runtime/data/layouts.hpp.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/type.hpp"
#include "runtime/data/layouts.hpp"

namespace ctc::backend {

/// It is a `Failure::Limit` if the head of a cell has no room for this constructor.
void check_fits_cell(core::Type type, std::size_t constructor);

class LayoutTable {
 public:
  /// Adds the type, and all that its values can hold.
  runtime::LayoutId add(core::Type type);

  /// Adds the types of an entry's arguments, and then of its result.
  std::vector<runtime::LayoutId> add_signature(core::Type entry);

  /// It is valid until a type is added.
  [[nodiscard]] runtime::Layouts view() const {
    return {types.data(), constructors.data(), fields.data(), names.data()};
  }

  std::vector<runtime::Layout> types;
  std::vector<runtime::ConstructorLayout> constructors;
  std::vector<runtime::LayoutId> fields;
  std::string names;

 private:
  runtime::LayoutId id_of(core::Type type);
  void describe(core::Type type);
  std::uint32_t add_name(const std::string& name);

  std::map<core::Type, runtime::LayoutId> ids_;
  std::vector<core::Type> met_;  ///< By id. Those past `types` are yet to be described.
};

}  // namespace ctc::backend
