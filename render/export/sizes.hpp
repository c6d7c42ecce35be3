// The definitions of `size` that an export needs, in a form that its language sees to end.
//
// Coq follows a nested type through a function that takes the sizes of its parameters, if those
// are bound outside the `fix`. Agda does not, but takes any mutual block that descends, so there,
// and in Haskell, each instance of a type has a function of its own.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "render/export/vocabulary.hpp"

namespace ctc::render {

class Sizes {
 public:
  Sizes(Vocabulary& vocabulary, Budget& budget) : vocabulary_(vocabulary), budget_(budget) {}

  /// The function for a data type, as the head of an application.
  std::string function_for(core::Type type);

  /// Of all that has been asked for. Only for Coq may more be asked for afterwards.
  std::string new_definitions();

 private:
  /// The size functions that a definition has in variables.
  using Known = std::map<core::FieldType, std::string>;

  std::string claim(core::DataId id);

  void want(const core::FieldType& type);
  [[nodiscard]] std::string applied(const core::FieldType& type, const Known& known) const;
  [[nodiscard]] std::string generic_definition(core::DataId id) const;

  void want(core::Type type);
  [[nodiscard]] std::string instance_definition(core::Type type) const;
  [[nodiscard]] std::string instance_definitions() const;

  Vocabulary& vocabulary_;
  Budget& budget_;
  std::map<core::DataId, std::string> generic_;
  std::set<core::DataId> written_;

  std::vector<core::Type> instances_;
  std::vector<std::string> instance_names_;
  std::map<core::Type, std::uint32_t> instance_numbers_;
};

}  // namespace ctc::render
