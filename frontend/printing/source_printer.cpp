#include "frontend/printing/source_printer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <variant>

#include "base/text/layout.hpp"
#include "core/traversal.hpp"
#include "frontend/printing/clause_table.hpp"
#include "frontend/printing/file_names.hpp"
#include "frontend/printing/naming.hpp"
#include "frontend/printing/term_printer.hpp"

namespace ctc::frontend {
namespace {

using namespace core;

std::string as_comment(const std::string& text) {
  constexpr std::size_t width = 93;
  std::string lines;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t end =
        rest.size() <= width ? rest.size() : std::min(rest.rfind(' ', width), rest.size());
    lines += fmt::format("-- {}\n", rest.substr(0, end));
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  return lines;
}

/// The body as clauses over the last parameters, if it can be so written. The columns of the
/// result are only counted.
std::optional<ClauseTable> as_clauses(const Program& program, FreeVariables& free,
                                      const Definition& definition) {
  const Form& root = program.terms[definition.body].form;
  if (!std::holds_alternative<Match>(root) && !std::holds_alternative<Case>(root))
    return std::nullopt;
  auto found_table = clause_table_of(program, free, root, Columns::Rebuilt);
  if (!found_table) return std::nullopt;
  ClauseTable& table = *found_table;
  const std::vector<VariableId>& parameters = definition.parameters;
  std::vector<std::size_t> positions;
  for (const TermId column : table.columns) {
    const auto found = std::ranges::find_if(
        parameters, [&](VariableId parameter) { return is_variable(program, column, parameter); });
    if (found == parameters.end()) return std::nullopt;
    positions.push_back(static_cast<std::size_t>(found - parameters.begin()));
  }
  if (!std::ranges::is_sorted(positions)) return std::nullopt;
  table.columns.resize(parameters.size() - positions.front());
  for (auto& [patterns, body] : table.clauses) {
    std::vector<ClauseTable::Pattern> spread(table.columns.size());
    for (std::size_t index = 0; index < positions.size(); ++index) {
      // A numeral in its place might be taken for another parameter's thread.
      if (patterns[index].exact && free.occurs(parameters[positions[index]], body))
        return std::nullopt;
      spread[positions[index] - positions.front()] = std::move(patterns[index]);
    }
    patterns = std::move(spread);
  }
  return found_table;
}

std::string print_definition(const Program& program, DefinitionId id, bool is_recursive,
                             const FileNames& file, FreeVariables& free) {
  const Definition& definition = program.definitions[id];
  const std::span parameters = definition.parameters;
  const std::optional<ClauseTable> table = as_clauses(program, free, definition);
  const auto leading = parameters.first(parameters.size() - (table ? table->columns.size() : 0));
  LocalNames names(program, free, file.data(), file.used_by(id));
  names.bind(leading, definition.body);
  const PrintingScope scope{program, file, free, names, is_recursive};
  text::Layout out;
  out.group([&] {
    out.text(fmt::format("def {}{} : {}", file.of(id), print_binders(scope, leading, true),
                         file.data().text_of(definition.type.after(leading.size()))));
    out.indented([&] {
      if (table) return print_clauses(scope, *table, parameters.subspan(leading.size()), out);
      out.text(" =");
      out.space_or_break();
      print_term(scope, definition.body, out);
    });
  });
  return as_comment(definition.comment) + out.render() + "\n";
}

}  // namespace

std::string print_source(const Program& program) {
  std::vector<DefinitionId> order = reachable_definitions(program);
  // The last definition is read as the entry, so the exports must not follow it.
  std::erase(order, program.entry);
  order.push_back(program.entry);
  const FileNames file(program, order);
  const Components groups = components_of(program);
  FreeVariables free(program);
  std::vector<std::string> paragraphs{file.data().declarations()};
  if (paragraphs.front().empty()) paragraphs.clear();
  for (const DefinitionId id : order)
    paragraphs.push_back(print_definition(program, id, groups.around(id).cyclic, file, free));
  return fmt::format("{}", fmt::join(paragraphs, "\n"));
}

}  // namespace ctc::frontend
