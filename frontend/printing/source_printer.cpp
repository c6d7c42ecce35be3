#include "frontend/printing/source_printer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/text/layout.hpp"
#include "base/text/unique_names.hpp"
#include "base/visit.hpp"
#include "core/traversal.hpp"
#include "frontend/printing/clause_table.hpp"
#include "frontend/printing/naming.hpp"
#include "frontend/syntax/lexer.hpp"
#include "frontend/syntax/operators.hpp"

namespace ctc::frontend {
namespace {

using namespace core;

using GlobalNames = Store<DefinitionId, std::string>;

/// The prelude names that a definition prints, which nothing else in it may take.
std::unordered_set<std::string> primitives_named_in(const Program& program, DefinitionId id) {
  std::unordered_set<std::string> names;
  for (const TermId term : subterms_of(program, program.definitions[id].body)) {
    const auto* operation = program.as<Operation>(term);
    if (operation != nullptr &&
        find_operator(&Operator::primitive, operation->primitive) == nullptr) {
      names.emplace(name_of(operation->primitive));
    }
  }
  return names;
}

GlobalNames name_definitions(const Program& program, const std::vector<DefinitionId>& order) {
  text::UniqueNames unique(is_keyword);
  for (const DefinitionId id : order) {
    for (const std::string& name : primitives_named_in(program, id)) unique.reserve(name);
  }
  GlobalNames names(program.definitions.size());
  names[program.entry] = unique.claim(program.definitions[program.entry].name);
  unique.reserve("main");  // It would take over as the entry.
  for (const Origin origin : {Origin::User, Origin::Copy, Origin::Anonymous}) {
    for (const DefinitionId id : order) {
      const Definition& definition = program.definitions[id];
      if (id != program.entry && definition.origin == origin) {
        names[id] = unique.claim(definition.name);
      }
    }
  }
  return names;
}

std::unordered_set<std::string> names_used_by(const Program& program, DefinitionId id,
                                              const GlobalNames& globals) {
  auto names = primitives_named_in(program, id);
  for (const DefinitionId callee : mentions_in(program, id)) names.insert(globals[callee]);
  return names;
}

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

class DefinitionPrinter {
 public:
  DefinitionPrinter(const Program& program, DefinitionId id, const GlobalNames& globals,
                    FreeVariables& free)
      : program_(program),
        id_(id),
        globals_(globals),
        free_(free),
        names_(program, free, names_used_by(program, id, globals)) {}

  std::string print() {
    const Definition& definition = program_.definitions[id_];
    const std::span parameters = definition.parameters;
    const std::optional<ClauseTable> table = as_clauses(definition);
    const auto leading = parameters.first(parameters.size() - (table ? table->columns.size() : 0));
    names_.bind(leading, definition.body);
    out_.group([&] {
      out_.text(fmt::format("def {}{} : {}", globals_[id_], binders(leading, true),
                            to_string(definition.type.after(leading.size()))));
      if (table) return out_.indented([&] { clauses(*table, parameters.subspan(leading.size())); });
      out_.text(" =");
      below(definition.body);
    });
    return as_comment(definition.comment) + out_.render() + "\n";
  }

 private:
  using Pattern = ClauseTable::Pattern;

  /// The body as clauses over the last parameters, if it can be so written. The columns of the
  /// result are only counted.
  std::optional<ClauseTable> as_clauses(const Definition& definition) {
    const auto* match = program_.as<Match>(definition.body);
    if (match == nullptr) return std::nullopt;
    ClauseTable table = clause_table_of(program_, free_, *match);
    const std::vector<VariableId>& parameters = definition.parameters;
    std::vector<std::size_t> positions;
    for (const TermId column : table.columns) {
      const auto found = std::ranges::find_if(parameters, [&](VariableId parameter) {
        return is_variable(program_, column, parameter);
      });
      if (found == parameters.end()) return std::nullopt;
      positions.push_back(static_cast<std::size_t>(found - parameters.begin()));
    }
    if (!std::ranges::is_sorted(positions)) return std::nullopt;
    table.columns.resize(parameters.size() - positions.front());
    for (auto& [patterns, body] : table.clauses) {
      std::vector<Pattern> spread(table.columns.size());
      for (std::size_t index = 0; index < positions.size(); ++index) {
        // A numeral in its place might be taken for another parameter's thread.
        if (patterns[index].exact && free_.occurs(parameters[positions[index]], body))
          return std::nullopt;
        spread[positions[index] - positions.front()] = std::move(patterns[index]);
      }
      patterns = std::move(spread);
    }
    return table;
  }

  /// `parameters` are the columns if only the patterns name them; in a `match` there are none.
  void clauses(const ClauseTable& table, std::span<const VariableId> parameters = {}) {
    for (const ClauseTable::Clause& clause : table.clauses) {
      // Of each chain of predecessors the last is named, and the others are rebuilt from it.
      std::vector<std::vector<VariableId>> chains;
      std::vector<VariableId> bound;
      for (const Pattern& pattern : clause.patterns) {
        std::vector<VariableId> chain = pattern.predecessors;
        if (!parameters.empty()) chain.insert(chain.begin(), parameters[chains.size()]);
        if (pattern.exact) chain.clear();
        if (!chain.empty()) bound.push_back(chain.back());
        names_.rebuild(chains.emplace_back(std::move(chain)));
      }
      names_.bind(bound, clause.body);
      std::vector<std::string> patterns;
      for (const Pattern& pattern : clause.patterns) {
        const auto& chain = chains[patterns.size()];
        const bool is_used = !chain.empty() && names_.is_used(chain.back(), clause.body);
        patterns.push_back(pattern.exact ? std::to_string(pattern.predecessors.size())
                                         : plus(is_used ? names_.of(chain.back()) : "_",
                                                pattern.predecessors.size()));
      }
      out_.new_line();
      out_.group([&] {
        out_.text(fmt::format("| {} =>", fmt::join(patterns, ", ")));
        below(clause.body);
      });
      names_.unbind(bound);
    }
  }

  static std::string plus(const std::string& name, std::size_t offset) {
    if (offset <= 1) return (offset == 0 ? "" : "succ ") + name;
    return fmt::format("{} + {}", name, offset);
  }

  void variable(VariableId id, Precedence context) {
    const LocalNames::Spelling spelling = names_.spelling_of(id);
    const Precedence compound = spelling.offset == 1 ? Precedence::Application : Precedence::Sum;
    at(spelling.offset == 0 ? Precedence::Atom : compound, context,
       [&] { out_.text(plus(names_.of(spelling.base), spelling.offset)); });
  }

  /// Variables with a space before each, neighbours of one type sharing its annotation.
  std::string binders(std::span<const VariableId> variables, bool annotate_numbers) {
    std::string text;
    for (std::size_t next = 0; next < variables.size();) {
      const Type type = program_.type_of(variables[next]);
      std::string run;
      for (; next < variables.size() && program_.type_of(variables[next]) == type; ++next) {
        run += " " + names_.of(variables[next]);
      }
      const bool bare = type.is_number() && !annotate_numbers;
      text += bare ? run : fmt::format(" ({} : {})", run.substr(1), to_string(type));
    }
    return text;
  }

  /// After a space, or indented on the next line.
  void below(TermId id, Precedence context = Precedence::Term) {
    out_.indented([&] {
      out_.space_or_break();
      term(id, context);
    });
  }

  template <class Contents>
  void at(Precedence own, Precedence context, const Contents& contents) {
    if (own < context) out_.text("(");
    out_.group(contents);
    if (own < context) out_.text(")");
  }

  void term(TermId id, Precedence context = Precedence::Term) {
    by_cases(
        program_.terms[id].form,
        [](const auto&) -> void { throw std::logic_error("PENDING data"); },
        [&](const Local& form) { variable(form.variable, context); },
        [&](const Global& form) { out_.text(globals_[form.definition]); },
        [&](const Numeral& form) { out_.text(form.value.get_str()); },
        [&](const Operation& form) { operation(form, context); },
        [&](const Apply& form) {
          application([&] { term(form.function, Precedence::Application); }, form.arguments,
                      context);
        },
        [&](const Lambda&) { lambda(abstraction_of(program_, id), context); },
        [&](const Let&) { at(Precedence::Term, context, [&] { lets(id); }); },
        [&](const Match& form) { match(form, context); },
        [&](const Rec& form) { at(Precedence::Application, context, [&] { recursor(form); }); });
  }

  template <class Head>
  void application(const Head& head, std::span<const TermId> arguments, Precedence context) {
    at(Precedence::Application, context, [&] {
      head();
      for (const TermId argument : arguments) {
        if (program_.is_atom(argument)) {
          out_.text(" ");
          term(argument, Precedence::Atom);
        } else {
          out_.group([&] { below(argument, Precedence::Atom); });
        }
      }
    });
  }

  void operation(const Operation& form, Precedence context) {
    const Operator* infix = find_operator(&Operator::primitive, form.primitive);
    if (infix == nullptr) {
      return application([&] { out_.text(name_of(form.primitive)); }, form.operands, context);
    }
    at(infix->precedence, context, [&] {
      term(form.operands[0], infix->left_operand());
      out_.text(fmt::format(" {}", infix->spelling));
      out_.group([&] { below(form.operands[1], infix->right_operand()); });
    });
  }

  [[nodiscard]] bool is_successor(const Abstraction& function) const {
    const auto* operation = program_.as<Operation>(function.body);
    if (operation == nullptr || operation->primitive != Primitive::Successor) return false;
    const auto* operand = program_.as<Local>(operation->operands[0]);
    return operand != nullptr && function.parameters == std::vector{operand->variable};
  }

  void lambda(const Abstraction& function, Precedence context) {
    if (is_successor(function)) return out_.text("succ");
    names_.bind(function.parameters, function.body);
    at(Precedence::Term, context, [&] {
      out_.text(fmt::format("fun{} =>", binders(function.parameters, false)));
      below(function.body);
    });
    names_.unbind(function.parameters);
  }

  void lets(TermId id) {
    const auto* let = program_.as<Let>(id);
    if (let == nullptr) return term(id);
    // The name is printed before the value, which is outside its scope.
    names_.bind({&let->variable, 1}, let->body);
    const std::string name = names_.of(let->variable);
    names_.unbind({&let->variable, 1});
    out_.group([&] {
      const Abstraction value = abstraction_of(program_, let->value);
      names_.bind(value.parameters, value.body);
      out_.text(fmt::format("let {}{} =", name, binders(value.parameters, false)));
      below(value.body);
      names_.unbind(value.parameters);
      out_.text(" in");
    });
    out_.space_or_break();
    names_.bind({&let->variable, 1}, let->body);
    lets(let->body);
    names_.unbind({&let->variable, 1});
  }

  void match(const Match& form, Precedence context) {
    if (!free_.occurs(form.predecessor, form.if_successor)) {
      return at(Precedence::Term, context, [&] { conditional(form); });
    }
    const ClauseTable table = clause_table_of(program_, free_, form);
    at(Precedence::Application, context, [&] {
      for (const TermId column : table.columns) {
        out_.text(column == table.columns.front() ? "match " : ", ");
        term(column);
      }
      out_.text(" with");
      clauses(table);
      out_.new_line();
      out_.text("end");
    });
  }

  void conditional(const Match& form) {
    out_.group([&] {
      out_.text("if ");
      term(form.scrutinee);
      out_.text(" then");
      below(form.if_successor);
    });
    out_.space_or_break();
    const auto* next = program_.as<Match>(form.if_zero);
    if (next != nullptr && !free_.occurs(next->predecessor, next->if_successor)) {
      out_.text("else ");
      return conditional(*next);
    }
    out_.group([&] {
      out_.text("else");
      below(form.if_zero);
    });
  }

  void recursor(const Rec& form) {
    out_.text("rec ");
    term(form.counter, Precedence::Atom);
    out_.text(" {");
    out_.indented([&] {
      out_.space_or_break();
      out_.group([&] {
        out_.text("0 =>");
        below(form.base);
      });
      out_.space_or_break();
      const std::array bound{form.predecessor, form.previous};
      names_.bind(bound, form.step);
      out_.group([&] {
        out_.text(fmt::format("| succ {} with {} =>", names_.of(bound[0]), names_.of(bound[1])));
        below(form.step);
      });
      names_.unbind(bound);
    });
    out_.space_or_break();
    out_.text("}");
  }

  const Program& program_;
  DefinitionId id_;
  const GlobalNames& globals_;
  FreeVariables& free_;
  LocalNames names_;
  text::Layout out_;
};

}  // namespace

std::string print_source(const Program& program) {
  const std::vector<DefinitionId> order = reachable_definitions(program);
  const GlobalNames globals = name_definitions(program, order);
  FreeVariables free(program);
  std::vector<std::string> paragraphs;
  for (const DefinitionId id : order) {
    paragraphs.push_back(DefinitionPrinter(program, id, globals, free).print());
  }
  return fmt::format("{}", fmt::join(paragraphs, "\n"));
}

}  // namespace ctc::frontend
