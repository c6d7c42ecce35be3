#include "render/export/export.hpp"

#include "render/export/transliteration.hpp"

namespace ctc::render {

std::string exported(const core::Program& program, const Dialect& dialect, std::string_view stem,
                     Budget& budget) {
  Vocabulary vocabulary(program, dialect, stem, budget);
  Support support(vocabulary, budget);
  const std::string definitions = definitions_text(program, support);
  return dialect.opening(stem) + support.new_definitions() + definitions;
}

}  // namespace ctc::render
