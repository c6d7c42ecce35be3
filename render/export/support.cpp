#include "render/export/support.hpp"

#include <fmt/format.h>

#include "render/export/data_text.hpp"

namespace ctc::render {

std::string Support::named(std::string_view name) {
  named_.insert(name);
  return vocabulary.support_name(name);
}

std::string Support::recursor_for(core::Type data) {
  const core::DataId id = vocabulary.declaration_for(data);
  const auto [known, is_new] = recursors_.try_emplace(id);
  if (is_new) known->second = vocabulary.names().claim(vocabulary.support_name("rec", id));
  return known->second;
}

std::string Support::new_definitions() {
  const Dialect& dialect = vocabulary.dialect();
  std::string words;
  for (const std::string_view name : named_) {
    const auto& table = dialect.support.contains(name) ? dialect.support : dialect.data.support;
    if (written_.insert(vocabulary.support_name(name)).second)
      words += fmt::format("\n{}\n", vocabulary.localised(table.at(name)));
  }
  std::set<core::DataId> undeclared;
  for (const core::DataId id : vocabulary.declarations()) {
    if (declared_.insert(id).second) undeclared.insert(id);
  }
  if (!undeclared.empty()) words += data_declarations(vocabulary, undeclared);
  for (const auto& [id, name] : recursors_) {
    if (written_.insert(name).second)
      words += fmt::format("\n{}\n", recursor_text(vocabulary, id, name));
  }
  return words + sizes_.new_definitions();
}

}  // namespace ctc::render
