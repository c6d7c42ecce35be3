// What an export calls its definitions, types and constructors, and how it spells a type.
//
// Where names clash, definitions keep theirs first, then constructors, then types. Data in the
// entry's type comes before other data, and a later declaration before an earlier.
#pragma once

#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "base/text/unique_names.hpp"
#include "core/program.hpp"
#include "render/export/copies.hpp"
#include "render/export/dialects.hpp"

namespace ctc::render {

class Vocabulary {
 public:
  Vocabulary(const core::Program& program, const Dialect& dialect, std::string_view stem,
             Budget& budget);

  /// Adds the data of further types, and changes no spelling that it has given. Returns false if
  /// that cannot be done.
  [[nodiscard]] bool admit(std::span<const core::Type> types, Budget& budget);

  [[nodiscard]] const Dialect& dialect() const { return dialect_; }

  /// All that is in scope in a term.
  [[nodiscard]] text::UniqueNames& names() { return names_; }

  /// Hands out names that hide none of those.
  [[nodiscard]] text::UniqueNames inner_scope() const;

  /// The data types to be written, and the built-in ones in use, each after those that it uses.
  [[nodiscard]] const std::set<core::DataId>& declarations() const { return declarations_; }

  /// Whether they are copies of the user's.
  [[nodiscard]] bool has_copies() const { return !copies_.empty(); }

  [[nodiscard]] core::FieldType spelling(core::Type type) const {
    return spelling_of(type, copies_);
  }

  [[nodiscard]] core::DataId declaration_for(core::Type type) const;

  [[nodiscard]] const std::string& name(core::DefinitionId id) const { return globals_[id]; }
  [[nodiscard]] const std::string& name(core::DataId id) const { return data_.at(id).type; }
  [[nodiscard]] const std::string& name(core::DataId id, std::size_t constructor) const {
    return data_.at(id).constructors[constructor];
  }

  /// Such as `t_rec`, or for one data type `t_rec_Tree`.
  [[nodiscard]] std::string support_name(std::string_view name) const;
  [[nodiscard]] std::string support_name(std::string_view what, core::DataId id) const;

  /// A piece of the dialect's own text, as it must be written in this file.
  [[nodiscard]] std::string localised(std::string_view words) const {
    return dialect_.localised(words, stem_);
  }

  /// Beside an entry `ack_n`, Agda has two ways to read `ack x n`, and one to read `ack x (n)`.
  [[nodiscard]] std::string mention(const std::string& name) const;

  [[nodiscard]] std::string type_text(core::Type type,
                                      core::Tightness wanted = core::Tightness::Arrow) const;
  [[nodiscard]] std::string type_text(const core::FieldType& type,
                                      std::span<const std::string> parameters,
                                      core::Tightness wanted) const;

  /// A constructor on variables, in parentheses if it must be an atom and is none.
  [[nodiscard]] std::string pattern(core::DataId id, std::size_t constructor,
                                    std::span<const std::string> fields, bool as_atom) const;

  /// Whether the components of a tuple from `index` on must be a tuple of their own.
  [[nodiscard]] bool nests_at(std::size_t index, std::size_t width) const;

 private:
  struct DataNames {
    std::string type;
    std::vector<std::string> constructors;
  };

  [[nodiscard]] std::set<core::DataId> declarations_in(std::span<const core::Type> types) const;
  void name_data(std::span<const core::DataId> ids);
  std::string claim_for_type(const std::string& wanted);
  [[nodiscard]] std::string tuple_text(std::span<const std::string> components) const;

  const Dialect& dialect_;
  std::string_view stem_;
  core::DefinitionId entry_;
  text::UniqueNames names_;
  text::UniqueNames constructors_apart_;
  text::UniqueNames types_apart_;
  Store<core::DefinitionId, std::string> globals_;
  std::vector<core::Type> types_;
  Copies copies_;
  std::set<core::DataId> declarations_;
  std::map<core::DataId, DataNames> data_;
};

}  // namespace ctc::render
