#include "frontend/printing/term_printer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <variant>

#include "base/visit.hpp"
#include "core/operators.hpp"
#include "frontend/printing/annotations.hpp"
#include "frontend/printing/pattern_printer.hpp"
#include "frontend/printing/tuple_lets.hpp"

namespace ctc::frontend {
namespace {

using namespace core;

class TermPrinter {
 public:
  TermPrinter(const PrintingScope& scope, text::Layout& out)
      : scope_(scope), out_(out), tuple_lets_(scope.program, scope.free, scope.is_recursive) {}

  void term(TermId id, Precedence context = Precedence::Term) {
    by_cases(
        program_.terms[id].form, [&](const Local& form) { variable(form.variable, context); },
        [&](const Global& form) { out_.text(file_.of(form.definition)); },
        [&](const Numeral& form) { out_.text(form.value.get_str()); },
        [&](const Operation& form) { operation(form, context); },
        [&](const Apply& form) {
          application([&] { term(form.function, Precedence::Application); }, form.arguments,
                      context);
        },
        [&](const Lambda&) { lambda(abstraction_of(program_, id), context); },
        [&](const Let&) { let_or_case(id, context); },
        [&](const Match& form) { match(form, context); },
        [&](const Rec& form) { at(Precedence::Application, context, [&] { recursor(form); }); },
        [&](const Construct& form) {
          construction(form.type, form.constructor, {form.fields.begin(), form.fields.end()},
                       context);
        },
        [&](const Case&) { let_or_case(id, context); },
        [&](const Fold& form) { at(Precedence::Application, context, [&] { recursor(form); }); },
        [&](const Size& form) { prelude_call("size", form.operand, context); });
  }

  /// `parameters` are the columns if only the patterns name them; in a `match` there are none.
  void clauses(const ClauseTable& table, std::span<const VariableId> parameters = {}) {
    std::vector<Type> types;
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
      types.push_back(parameters.empty() ? program_.type_of(table.columns[column])
                                         : program_.type_of(parameters[column]));
    }
    for (const ClauseTable::Clause& clause : table.clauses) {
      const PrintedPatterns patterns =
          print_patterns(program_, file_.data(), names_, clause, types, parameters);
      add_fields(clause.patterns);
      // A lone clause of a `match` may share its line.
      table.clauses.size() == 1 && parameters.empty() ? out_.space_or_break() : out_.new_line();
      out_.group([&] {
        out_.text(fmt::format("| {} =>", patterns.text));
        below(clause.body);
      });
      names_.unbind(patterns.bound);
    }
  }

 private:
  using Pattern = ClauseTable::Pattern;

  /// A field of data that is constructed, or of a variable that is rebuilt.
  using Part = std::variant<TermId, VariableId>;

  void add_fields(const std::vector<Pattern>& patterns) {
    for (const Pattern& pattern : patterns) {
      if (pattern.field) tuple_lets_.add_field(*pattern.field);
      add_fields(pattern.fields);
    }
  }

  void variable(VariableId id, Precedence context) {
    if (const LocalNames::Built* built = names_.as_built(id)) {
      const std::vector<Part> fields(built->fields.begin(), built->fields.end());
      return construction(program_.type_of(id), built->constructor, fields, context);
    }
    const LocalNames::Spelling spelling = names_.spelling_of(id);
    const Precedence compound = spelling.offset == 1 ? Precedence::Application : Precedence::Sum;
    at(spelling.offset == 0 ? Precedence::Atom : compound, context,
       [&] { out_.text(plus(names_.of(spelling.base), spelling.offset)); });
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

  /// A term of whose type nothing around it says anything.
  void subject(TermId id, Precedence context = Precedence::Term) {
    if (shows_its_type(program_, names_, id)) return term(id, context);
    out_.text("(");
    term(id);
    out_.text(fmt::format(" : {})", file_.data().text_of(program_.type_of(id))));
  }

  /// What follows the binders of a `let` whose value is `id`.
  std::string annotation_for(TermId id) {
    return shows_its_type(program_, names_, id)
               ? ""
               : " : " + file_.data().text_of(program_.type_of(id));
  }

  void prelude_call(std::string_view name, TermId argument, Precedence context) {
    at(Precedence::Application, context, [&] {
      out_.text(fmt::format("{} ", name));
      subject(argument, Precedence::Atom);
    });
  }

  void part(Part field, Precedence context) {
    by_cases(
        field, [&](TermId id) { term(id, context); },
        [&](VariableId id) { variable(id, context); });
  }

  /// On this line if it fits, or else indented on the next.
  void part_below(Part field, Precedence context) {
    out_.group([&] {
      out_.indented([&] {
        out_.space_or_break();
        part(field, context);
      });
    });
  }

  /// The head and the tail of a list that is printed with `::`, or nothing.
  std::vector<Part> cell_of(Part list) {
    if (const auto* id = std::get_if<TermId>(&list)) {
      if (const auto* form = program_.as<Construct>(*id))
        return {form->fields.begin(), form->fields.end()};
      return {};
    }
    const LocalNames::Built* built = names_.as_built(std::get<VariableId>(list));
    if (built == nullptr) return {};
    return {built->fields.begin(), built->fields.end()};
  }

  void bracketed(std::string_view opening, std::span<const Part> items, std::string_view closing) {
    out_.text(opening);
    part(items.front(), Precedence::Term);
    for (const Part item : items.subspan(1)) {
      out_.text(",");
      part_below(item, Precedence::Term);
    }
    out_.text(closing);
  }

  void list(std::vector<Part> cell, Precedence context) {
    std::vector<Part> elements;
    Part rest;
    for (; !cell.empty(); cell = cell_of(rest)) {
      elements.push_back(cell.front());
      rest = cell.back();
    }
    const auto* last = std::get_if<TermId>(&rest);
    if (last != nullptr && program_.as<Construct>(*last) != nullptr)
      return bracketed("[", elements, "]");
    elements.push_back(rest);
    at(Precedence::List, context, [&] {
      part(elements.front(), tighter(Precedence::List));
      for (const Part element : std::span(elements).subspan(1)) {
        out_.text(" ::");
        part_below(element, tighter(Precedence::List));
      }
    });
  }

  void construction(Type type, std::uint32_t constructor, const std::vector<Part>& fields,
                    Precedence context) {
    if (type.is_tuple()) return bracketed("(", fields, ")");
    const std::string& name = file_.data().constructor(type, constructor);
    if (fields.empty()) return out_.text(name);
    if (type.is_list()) return list(fields, context);
    at(Precedence::Application, context, [&] {
      out_.text(name);
      for (const Part field : fields) part_below(field, Precedence::Atom);
    });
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
      out_.text(fmt::format("fun{} =>", print_binders(scope_, function.parameters, false)));
      below(function.body);
    });
    names_.unbind(function.parameters);
  }

  /// The prelude's name for `form`, if it has one that is in scope.
  [[nodiscard]] std::optional<std::string_view> projection(const std::optional<Case>& form) const {
    return form ? file_.projection_for(*form) : std::nullopt;
  }

  void let_or_case(TermId id, Precedence context) {
    const std::optional<Case> form = tuple_lets_.as_case(id);
    if (!form || (!projection(form) && tuple_lets_.as_let(id)))
      return at(Precedence::Term, context, [&] { lets(id); });
    if (const auto name = projection(form)) return prelude_call(*name, form->scrutinee, context);
    match_by_clauses(*form, context);
  }

  /// Their names, and `_` for those that `scope` does not use. They must be bound.
  template <class Variables>
  std::vector<std::string> names_in(const Variables& variables, TermId scope) {
    std::vector<std::string> names;
    for (const std::optional<VariableId> variable : variables)
      names.push_back(variable && names_.is_used(*variable, scope) ? names_.of(*variable) : "_");
    return names;
  }

  void let_of_tuple(const TupleLet& let) {
    const std::vector<VariableId> bound = let.variables();
    names_.bind(bound, let.body, LocalNames::Binder::Pattern);
    const std::vector<std::string> names = names_in(let.components, let.body);
    names_.unbind(bound);
    out_.group([&] {
      out_.text(fmt::format("let ({}){} =", fmt::join(names, ", "), annotation_for(let.tuple)));
      below(let.tuple);
      out_.text(" in");
    });
    out_.space_or_break();
    names_.bind(bound, let.body, LocalNames::Binder::Pattern);
    lets(let.body);
    names_.unbind(bound);
  }

  void lets(TermId id) {
    const std::optional<Case> form = tuple_lets_.as_case(id);
    if (projection(form)) return term(id);
    if (const auto of_tuple = tuple_lets_.as_let(id)) return let_of_tuple(*of_tuple);
    const auto* let = program_.as<Let>(id);
    if (let == nullptr || form) return term(id);
    // The name is printed before the value, which is outside its scope.
    names_.bind({&let->variable, 1}, let->body);
    const std::string name = names_.of(let->variable);
    names_.unbind({&let->variable, 1});
    out_.group([&] {
      const Abstraction value = abstraction_of(program_, let->value);
      names_.bind(value.parameters, value.body);
      out_.text(fmt::format("let {}{}{} =", name, print_binders(scope_, value.parameters, false),
                            annotation_for(value.body)));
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
    match_by_clauses(form, context);
  }

  void match_by_clauses(const Form& form, Precedence context) {
    const auto found_table = clause_table_of(program_, free_, form, Columns::Named);
    if (!found_table) throw std::logic_error("a match has no clauses");
    const ClauseTable& table = *found_table;
    at(Precedence::Application, context, [&] {
      for (const TermId column : table.columns) {
        out_.text(column == table.columns.front() ? "match " : ", ");
        subject(column);
      }
      out_.text(" with");
      clauses(table);
      out_.space_or_break();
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

  /// A field or a previous value, in the case of a `rec`: a variable, or a tuple of them.
  using Binder = std::vector<std::optional<VariableId>>;

  /// Takes off `body` the `let`s that only take apart tuples of `variables`, from left to right.
  std::vector<Binder> binders_for(const std::vector<VariableId>& variables, TermId& body) {
    std::vector<Binder> result;
    for (const VariableId variable : variables) {
      const auto let = tuple_lets_.as_let(body);
      const bool is_apart =
          let && is_variable(program_, let->tuple, variable) && !free_.occurs(variable, let->body);
      result.push_back(is_apart ? let->components : Binder{variable});
      if (is_apart) body = let->body;
    }
    return result;
  }

  void case_of_recursor(Type type, std::uint32_t constructor, const Arm& arm) {
    for (const VariableId field : arm.fields) tuple_lets_.add_field(field);
    std::vector<VariableId> variables = arm.fields;
    variables.insert(variables.end(), arm.previous.begin(), arm.previous.end());
    TermId body = arm.body;
    const std::vector<Binder> all = binders_for(variables, body);
    std::vector<VariableId> bound;
    for (const Binder& binder : all)
      std::ranges::copy(TupleLet{{}, binder, {}}.variables(), std::back_inserter(bound));
    names_.bind(bound, body, LocalNames::Binder::Pattern);
    std::vector<std::string> fields;
    std::vector<std::string> previous;
    for (const Binder& binder : all) {
      const std::vector<std::string> names = names_in(binder, body);
      (fields.size() < arm.fields.size() ? fields : previous)
          .push_back(names.size() == 1 ? names.front()
                                       : fmt::format("({})", fmt::join(names, ", ")));
    }
    out_.group([&] {
      out_.text((constructor == 0 ? "" : "| ") +
                flat_pattern(file_.data(), type, constructor, fields));
      if (std::ranges::count(previous, "_") < std::ssize(previous))
        out_.text(fmt::format(" with {}", fmt::join(previous, " ")));
      out_.text(" =>");
      below(body);
    });
    names_.unbind(bound);
  }

  void recursor(const Fold& form) {
    out_.text("rec ");
    subject(form.scrutinee, Precedence::Atom);
    out_.text(" {");
    out_.indented([&] {
      for (std::uint32_t index = 0; index < form.arms.size(); ++index) {
        out_.space_or_break();
        case_of_recursor(program_.type_of(form.scrutinee), index, form.arms[index]);
      }
    });
    out_.space_or_break();
    out_.text("}");
  }

  const PrintingScope& scope_;
  const Program& program_ = scope_.program;
  const FileNames& file_ = scope_.file;
  FreeVariables& free_ = scope_.free;
  LocalNames& names_ = scope_.names;
  text::Layout& out_;
  TupleLets tuple_lets_;
};

}  // namespace

void print_term(const PrintingScope& scope, TermId term, text::Layout& out) {
  TermPrinter(scope, out).term(term);
}

void print_clauses(const PrintingScope& scope, const ClauseTable& table,
                   std::span<const VariableId> parameters, text::Layout& out) {
  TermPrinter(scope, out).clauses(table, parameters);
}

std::string print_binders(const PrintingScope& scope, std::span<const VariableId> variables,
                          bool annotate_numbers) {
  std::string text;
  for (std::size_t next = 0; next < variables.size();) {
    const Type type = scope.program.type_of(variables[next]);
    std::string run;
    for (; next < variables.size() && scope.program.type_of(variables[next]) == type; ++next) {
      run += " " + scope.names.of(variables[next]);
    }
    const bool bare = type.is_number() && !annotate_numbers;
    text += bare ? run : fmt::format(" ({} : {})", run.substr(1), scope.file.data().text_of(type));
  }
  return text;
}

}  // namespace ctc::frontend
