// A data type's declaration and recursor, in the language of an export.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "render/export/vocabulary.hpp"

namespace ctc::render {

/// A declaration over its own parameters, with names for them that hide nothing.
class Generic {
 public:
  /// The members of a group all take the parameters of its first, as Coq wants.
  Generic(const Vocabulary& vocabulary, core::DataId id);

  [[nodiscard]] const core::FieldType& self() const { return self_; }
  [[nodiscard]] const std::vector<std::string>& parameters() const { return parameters_; }

  [[nodiscard]] std::string type_text(const core::FieldType& type, core::Tightness wanted) const {
    return vocabulary_.type_text(type, parameters_, wanted);
  }

  /// Such as ` (a b : Set)`, given the two brackets; nothing if there is no parameter.
  [[nodiscard]] std::string binder(std::string_view brackets) const;

  /// A new name in the scope of the parameters.
  std::string claim(const std::string& wanted) { return scope_.claim(wanted); }

  /// Variables for the fields of one constructor.
  std::span<const std::string> fields(std::size_t count);

 private:
  const Vocabulary& vocabulary_;
  text::UniqueNames scope_;
  core::FieldType self_;
  std::vector<std::string> parameters_;
  std::vector<std::string> fields_;
};

/// Puts definitions of Agda in a `mutual` block, if there are several.
[[nodiscard]] std::string as_mutual(const std::vector<std::string>& definitions);

/// What opens the language's own lists and pairs, and declares the other types.
[[nodiscard]] std::string data_declarations(const Vocabulary& vocabulary,
                                            const std::set<core::DataId>& all);

/// A definition that takes a function for each constructor, and then the value. Each function takes
/// the fields, and then the results at those that recur.
[[nodiscard]] std::string recursor_text(const Vocabulary& vocabulary, core::DataId id,
                                        const std::string& name);

}  // namespace ctc::render
