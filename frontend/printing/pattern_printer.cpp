#include "frontend/printing/pattern_printer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <optional>

namespace ctc::frontend {
namespace {

using namespace core;

class PatternPrinter {
 public:
  using Pattern = ClauseTable::Pattern;

  /// What a pattern may be without parentheses.
  enum class Place : std::uint8_t { Any, Head, Field };

  PatternPrinter(const Program& program, const DataNames& data, LocalNames& names, TermId body)
      : program_(program), data_(data), names_(names), body_(body) {}

  /// Adds the variables that get names to `bound`, and has the others rebuilt from them.
  void collect(const Pattern& pattern, std::optional<VariableId> whole,
               std::vector<VariableId>& bound) {
    if (!pattern.constructor) {
      const std::vector<VariableId> chain = chain_of(pattern, whole);
      if (!chain.empty()) bound.push_back(chain.back());
      return names_.rebuild(chain);
    }
    const std::size_t first = bound.size();
    LocalNames::Built built{*pattern.constructor, {}};
    for (const Pattern& field : pattern.fields) {
      collect(field, field.field, bound);
      if (field.field) built.fields.push_back(*field.field);
    }
    if (whole) names_.rebuild(*whole, std::move(built), std::span(bound).subspan(first));
  }

  std::string text_of(const Pattern& pattern, std::optional<VariableId> whole, Type type,
                      Place place) {
    const auto enclosed = [](bool is_needed, const std::string& text) {
      return is_needed ? "(" + text + ")" : text;
    };
    if (pattern.exact) return std::to_string(pattern.predecessors.size());
    if (!pattern.constructor) {
      const std::vector<VariableId> chain = chain_of(pattern, whole);
      const bool is_used = !chain.empty() && names_.is_used(chain.back(), body_);
      return enclosed(place == Place::Field && !pattern.predecessors.empty(),
                      plus(is_used ? names_.of(chain.back()) : "_", pattern.predecessors.size()));
    }
    if (type.is_list()) {
      std::vector<const Pattern*> elements;
      const Pattern* rest = &pattern;
      for (; rest->constructor == cons; rest = &rest->fields.back())
        elements.push_back(&rest->fields.front());
      const bool is_literal = rest->constructor == nil;
      std::vector<std::string> parts;
      for (const Pattern* element : elements)
        parts.push_back(field(*element, is_literal ? Place::Any : Place::Head));
      if (is_literal) return fmt::format("[{}]", fmt::join(parts, ", "));
      parts.push_back(field(*rest, Place::Any));
      return enclosed(place != Place::Any, fmt::format("{}", fmt::join(parts, " :: ")));
    }
    std::vector<std::string> parts;
    for (const Pattern& part : pattern.fields)
      parts.push_back(field(part, type.is_tuple() ? Place::Any : Place::Field));
    return enclosed(place == Place::Field && !type.is_tuple() && !parts.empty(),
                    flat_pattern(data_, type, *pattern.constructor, parts));
  }

 private:
  std::string field(const Pattern& pattern, Place place) {
    return text_of(pattern, pattern.field,
                   pattern.field ? program_.type_of(*pattern.field) : Type(), place);
  }

  /// The variables of a pattern with no constructor, each the predecessor of the one before.
  static std::vector<VariableId> chain_of(const Pattern& pattern, std::optional<VariableId> whole) {
    if (pattern.exact) return {};
    std::vector<VariableId> chain = pattern.predecessors;
    if (whole) chain.insert(chain.begin(), *whole);
    return chain;
  }

  const Program& program_;
  const DataNames& data_;
  LocalNames& names_;
  TermId body_;
};

}  // namespace

PrintedPatterns print_patterns(const Program& program, const DataNames& data, LocalNames& names,
                               const ClauseTable::Clause& clause, std::span<const Type> types,
                               std::span<const VariableId> parameters) {
  const auto whole = [&](std::size_t column) {
    return parameters.empty() ? std::nullopt : std::optional(parameters[column]);
  };
  PatternPrinter printer(program, data, names, clause.body);
  PrintedPatterns printed;
  for (std::size_t column = 0; column < types.size(); ++column)
    printer.collect(clause.patterns[column], whole(column), printed.bound);
  names.bind(printed.bound, clause.body, LocalNames::Binder::Pattern);
  for (std::size_t column = 0; column < types.size(); ++column) {
    if (column > 0) printed.text += ", ";
    printed.text += printer.text_of(clause.patterns[column], whole(column), types[column],
                                    PatternPrinter::Place::Any);
  }
  return printed;
}

std::string flat_pattern(const DataNames& data, Type type, std::uint32_t constructor,
                         const std::vector<std::string>& fields) {
  if (type.is_tuple()) return fmt::format("({})", fmt::join(fields, ", "));
  const std::string& name = data.constructor(type, constructor);
  if (fields.empty()) return name;
  if (type.is_list()) return fmt::format("{}", fmt::join(fields, " :: "));
  return fmt::format("{} {}", name, fmt::join(fields, " "));
}

std::string plus(const std::string& name, std::size_t offset) {
  if (offset <= 1) return (offset == 0 ? "" : "succ ") + name;
  return fmt::format("{} + {}", name, offset);
}

}  // namespace ctc::frontend
