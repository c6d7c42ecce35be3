#include "frontend/source_printer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "frontend/layout.hpp"
#include "frontend/naming.hpp"
#include "frontend/operators.hpp"
#include "kernel/traversal.hpp"
#include "kernel/visit.hpp"

namespace ctc::frontend {
namespace {

using namespace kernel;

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
  UniqueNames unique;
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
    const std::size_t leading = first_matched(parameters, definition.body);
    names_.bind(parameters.first(leading), definition.body);
    out_.group([&] {
      out_.text(fmt::format("def {}{} : {}", globals_[id_],
                            binders(parameters.first(leading), true),
                            to_string(definition.type.after(leading))));
      if (leading == parameters.size()) {
        out_.text(" =");
        below(definition.body);
        return;
      }
      Columns columns;
      for (const VariableId parameter : parameters.subspan(leading)) columns.push_back({parameter});
      out_.indented([&] { clauses(columns, definition.body); });
    });
    return out_.render() + "\n";
  }

 private:
  /// The pattern `variable + depth`, or with `exact` the numeral `depth`.
  struct Column {
    VariableId variable{};
    std::size_t depth = 0;
    bool exact = false;
  };

  using Columns = std::vector<Column>;

  /// The variable that `term` matches, if a pattern can take its place: there are no as-patterns.
  std::optional<VariableId> consumed_by(TermId term) {
    const auto* match = program_.as<Match>(term);
    const auto* local = match != nullptr ? program_.as<Local>(match->scrutinee) : nullptr;
    if (local == nullptr || free_.occurs(local->variable, match->if_zero) ||
        free_.occurs(local->variable, match->if_successor)) {
      return std::nullopt;
    }
    return local->variable;
  }

  /// The first parameter that clauses would match; their number if there would be no clauses.
  std::size_t first_matched(std::span<const VariableId> parameters, TermId body) {
    std::vector<VariableId> open(parameters.begin(), parameters.end());
    return first_matched_among(open, body);
  }

  std::size_t first_matched_among(std::vector<VariableId>& open, TermId term) {
    const auto matched = consumed_by(term);
    const auto column = matched ? std::ranges::find(open, *matched) : open.end();
    if (column == open.end()) return open.size();
    const Match& match = *program_.as<Match>(term);
    const std::size_t in_zero = first_matched_among(open, match.if_zero);
    const VariableId before = std::exchange(*column, match.predecessor);
    const std::size_t in_successor = first_matched_among(open, match.if_successor);
    *column = before;
    return std::min({static_cast<std::size_t>(column - open.begin()), in_zero, in_successor});
  }

  void clauses(Columns& columns, TermId term) {
    const auto matched = consumed_by(term);
    const auto column =
        matched ? std::ranges::find(columns, *matched, &Column::variable) : columns.end();
    if (column == columns.end()) return clause(columns, term);
    split(columns, *column, *program_.as<Match>(term));
  }

  void split(Columns& columns, Column& column, const Match& match) {
    const Column before = column;
    column.exact = true;
    clauses(columns, match.if_zero);
    column = {match.predecessor, before.depth + 1};
    if (const auto* local = program_.as<Local>(match.scrutinee)) {
      names_.suggest(match.predecessor, local->variable);
    }
    clauses(columns, match.if_successor);
    column = before;
  }

  void clause(const Columns& columns, TermId body) {
    std::vector<VariableId> bound;
    for (const Column& column : columns) {
      if (!column.exact) bound.push_back(column.variable);
    }
    names_.bind(bound, body);
    std::vector<std::string> patterns;
    for (const Column& column : columns) patterns.push_back(pattern(column, body));
    out_.new_line();
    out_.group([&] {
      out_.text(fmt::format("| {} =>", fmt::join(patterns, ", ")));
      below(body);
    });
    names_.unbind(bound);
  }

  std::string pattern(const Column& column, TermId body) {
    if (column.exact) return std::to_string(column.depth);
    const std::string name = free_.occurs(column.variable, body) ? names_.of(column.variable) : "_";
    if (column.depth <= 1) return (column.depth == 0 ? "" : "succ ") + name;
    return fmt::format("{} + {}", name, column.depth);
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
        program_.terms[id].form, [&](const Local& form) { out_.text(names_.of(form.variable)); },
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
          term(argument);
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
      out_.text(fmt::format("let {} =", name));
      below(let->value);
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
    at(Precedence::Application, context, [&] {
      out_.text("match ");
      term(form.scrutinee);
      out_.text(" with");
      Columns columns{{form.predecessor}};
      split(columns, columns.front(), form);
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
  Layout out_;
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
