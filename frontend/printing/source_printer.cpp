#include "frontend/printing/source_printer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <variant>

#include "base/text/layout.hpp"
#include "base/visit.hpp"
#include "core/operators.hpp"
#include "core/traversal.hpp"
#include "frontend/printing/annotations.hpp"
#include "frontend/printing/clause_table.hpp"
#include "frontend/printing/file_names.hpp"
#include "frontend/printing/naming.hpp"
#include "frontend/printing/pattern_printer.hpp"
#include "frontend/printing/tuple_lets.hpp"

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

class DefinitionPrinter {
 public:
  DefinitionPrinter(const Program& program, DefinitionId id, bool is_recursive,
                    const FileNames& file, FreeVariables& free)
      : program_(program),
        id_(id),
        file_(file),
        free_(free),
        names_(program, free, file.data(), file.used_by(id)),
        tuple_lets_(program, free, is_recursive) {}

  std::string print() {
    const Definition& definition = program_.definitions[id_];
    const std::span parameters = definition.parameters;
    const std::optional<ClauseTable> table = as_clauses(definition);
    const auto leading = parameters.first(parameters.size() - (table ? table->columns.size() : 0));
    names_.bind(leading, definition.body);
    out_.group([&] {
      out_.text(fmt::format("def {}{} : {}", file_.of(id_), binders(leading, true),
                            file_.data().text_of(definition.type.after(leading.size()))));
      if (table) return out_.indented([&] { clauses(*table, parameters.subspan(leading.size())); });
      out_.text(" =");
      below(definition.body);
    });
    return as_comment(definition.comment) + out_.render() + "\n";
  }

 private:
  using Pattern = ClauseTable::Pattern;

  /// A field of data that is constructed, or of a variable that is rebuilt.
  using Part = std::variant<TermId, VariableId>;

  /// The body as clauses over the last parameters, if it can be so written. The columns of the
  /// result are only counted.
  std::optional<ClauseTable> as_clauses(const Definition& definition) {
    const Form& root = program_.terms[definition.body].form;
    if (!std::holds_alternative<Match>(root) && !std::holds_alternative<Case>(root))
      return std::nullopt;
    auto found_table = clause_table_of(program_, free_, root, Columns::Rebuilt);
    if (!found_table) return std::nullopt;
    ClauseTable& table = *found_table;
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
    return found_table;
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
      text += bare ? run : fmt::format(" ({} : {})", run.substr(1), file_.data().text_of(type));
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
      out_.text(fmt::format("fun{} =>", binders(function.parameters, false)));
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
      out_.text(fmt::format("let {}{}{} =", name, binders(value.parameters, false),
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

  const Program& program_;
  DefinitionId id_;
  const FileNames& file_;
  FreeVariables& free_;
  LocalNames names_;
  TupleLets tuple_lets_;
  text::Layout out_;
};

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
    paragraphs.push_back(
        DefinitionPrinter(program, id, groups.around(id).cyclic, file, free).print());
  return fmt::format("{}", fmt::join(paragraphs, "\n"));
}

}  // namespace ctc::frontend
