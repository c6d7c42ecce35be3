#include "render/export/export.hpp"

#include <fmt/format.h>

#include <functional>
#include <ranges>
#include <set>
#include <unordered_map>

#include "base/text/layout.hpp"
#include "base/text/unicode.hpp"
#include "base/text/unique_names.hpp"
#include "base/visit.hpp"
#include "core/traversal.hpp"

namespace ctc::render {
namespace {

using namespace core;

class Exporter {
 public:
  Exporter(const Program& program, const Dialect& dialect)
      : program_(program),
        dialect_(dialect),
        free_(program),
        globals_(program.definitions.size()),
        names_([&dialect](std::string_view name) { return text::is_among(name, dialect.reserved); },
               std::string(dialect.separator)) {
    for (const auto& [name, definition] : dialect.support) names_.reserve(support_name(name));
  }

  std::string write(std::string_view stem) && {
    const std::vector<DefinitionId> order = reachable_definitions(program_);
    for (const DefinitionId id : std::views::reverse(order)) {
      globals_[id] = names_.claim(dialect_.identifier(
          program_.definitions[id].name, id == program_.entry ? Role::Entry : Role::Definition));
    }
    std::string definitions;
    for (const DefinitionId id : order) definitions += "\n" + define(id) + "\n";
    std::string file = dialect_.opening(stem);
    for (const std::string_view name : supported_)
      file += fmt::format("\n{}\n", dialect_.localised(dialect_.support.at(name), stem));
    return file + definitions;
  }

 private:
  /// How tightly a term holds together, or must.
  enum class Grip : std::uint8_t { Open, Sum, Product, Application, Atom };
  using Piece = std::function<void()>;

  [[nodiscard]] std::string support_name(std::string_view name) const {
    return fmt::format("t{}{}", dialect_.separator, name);
  }

  [[nodiscard]] std::string type_text(Type type) const {
    std::string words;
    for (const Type parameter : type.parameters()) {
      words += fmt::format(
          "{} {} ", parameter.is_number() ? type_text(parameter) : "(" + type_text(parameter) + ")",
          dialect_.arrow);
    }
    return words + std::string(dialect_.naturals);
  }

  /// Names the variables for as long as `contents` takes. No name hides another, since Haskell's
  /// `let` is recursive.
  void with_names(std::span<const VariableId> variables, TermId scope, const Piece& contents,
                  std::string_view suffix = "") {
    std::vector<std::string> wanted;
    for (const VariableId variable : variables) {
      const auto& [name, type, is_let] = program_.variables[variable];
      const bool is_used = free_.occurs(variable, scope);
      wanted.push_back(
          is_used ? dialect_.identifier(!name.empty() ? name : unnamed(type), Role::Variable) +
                        std::string(suffix)
                  : "_");
      locals_[variable] = is_used ? names_.claim(wanted.back()) : "_";
    }
    contents();
    for (std::size_t index = variables.size(); index-- > 0;) {
      if (wanted[index] != "_") names_.release(wanted[index], locals_[variables[index]]);
    }
  }

  static std::string unnamed(Type type) { return type.is_number() ? "n" : "f"; }

  std::string binders(std::span<const VariableId> variables, std::string_view pattern) {
    std::string words;
    for (const VariableId variable : variables)
      words += fmt::format(fmt::runtime(pattern), locals_[variable],
                           type_text(program_.type_of(variable)));
    return words;
  }

  std::string define(DefinitionId id) {
    const Definition& definition = program_.definitions[id];
    const auto& parameters = definition.parameters;
    out_ = {};
    with_names(parameters, definition.body, [&] {
      out_.group([&] {
        out_.text(fmt::format(fmt::runtime(dialect_.definition), globals_[id],
                              type_text(definition.type), binders(parameters, dialect_.binder),
                              type_text(definition.type.after(parameters.size())),
                              binders(parameters, " {0}")));
        below([&] { term(definition.body); });
        out_.text(dialect_.terminator);
      });
    });
    return (definition.comment.empty()
                ? ""
                : fmt::format(fmt::runtime(dialect_.comment), definition.comment)) +
           out_.render();
  }

  void below(const Piece& contents) {
    out_.indented([&] {
      out_.space_or_break();
      contents();
    });
  }

  void at(Grip own, Grip needed, const Piece& contents) {
    if (own < needed) out_.text("(");
    out_.group(contents);
    if (own < needed) out_.text(")");
  }

  Piece atom(TermId id) {
    return [this, id] { term(id, Grip::Atom); };
  }

  Piece function(std::vector<VariableId> variables, TermId body) {
    return [this, variables = std::move(variables), body] { lambda(variables, body, Grip::Atom); };
  }

  Piece support(std::string_view name) {
    supported_.insert(name);
    return [this, name] { out_.text(support_name(name)); };
  }

  void application(const Piece& head, const std::vector<Piece>& arguments, Grip needed) {
    at(Grip::Application, needed, [&] {
      head();
      for (const Piece& argument : arguments) out_.group([&] { below(argument); });
    });
  }

  std::vector<Piece> atoms(std::span<const TermId> terms) {
    std::vector<Piece> pieces;
    for (const TermId id : terms) pieces.push_back(atom(id));
    return pieces;
  }

  /// Beside an entry `ack_n`, Agda has two ways to read `ack x n`, and one to read `ack x (n)`.
  void mention(const std::string& name) {
    const std::string& entry = globals_[program_.entry];
    const bool may_end_entry = dialect_.has_mixfix && entry.ends_with("_" + name) &&
                               names_.is_taken(entry.substr(0, entry.find('_')));
    out_.text(may_end_entry ? "(" + name + ")" : name);
  }

  void term(TermId id, Grip needed = Grip::Open) {
    by_cases(
        program_.terms[id].form,
        [](const auto&) -> void { throw std::logic_error("PENDING data"); },
        [&](const Local& form) { mention(locals_.at(form.variable)); },
        [&](const Global& form) { mention(globals_[form.definition]); },
        [&](const Numeral& form) { out_.text(form.value.get_str()); },
        [&](const Operation& form) { operation(form, needed); },
        [&](const Apply& form) {
          application([&] { term(form.function, Grip::Application); }, atoms(form.arguments),
                      needed);
        },
        [&](const Lambda&) {
          const Abstraction whole = abstraction_of(program_, id);
          lambda(whole.parameters, whole.body, needed);
        },
        [&](const Let& form) { let(form, needed); },
        [&](const Match& form) { match(form, needed); },
        [&](const Rec& form) {
          application(support("rec"),
                      {atom(form.base), function({form.predecessor, form.previous}, form.step),
                       atom(form.counter)},
                      needed);
        });
  }

  void operation(const Operation& form, Grip needed) {
    if (form.primitive == Primitive::Successor)
      return application([&] { out_.text(dialect_.successor); }, atoms(form.operands), needed);
    const bool is_sum = form.primitive == Primitive::Add;
    if (!is_sum && form.primitive != Primitive::Multiply)
      return application(support(name_of(form.primitive)), atoms(form.operands), needed);
    const Grip own = is_sum ? Grip::Sum : Grip::Product;
    at(own, needed, [&] {
      term(form.operands[0], own);
      out_.text(is_sum ? " +" : " *");
      out_.group([&] {
        below([&] { term(form.operands[1], is_sum ? Grip::Product : Grip::Application); });
      });
    });
  }

  void lambda(std::span<const VariableId> variables, TermId body, Grip needed) {
    with_names(variables, body, [&] {
      at(Grip::Open, needed, [&] {
        out_.text(fmt::format(fmt::runtime(dialect_.lambda), binders(variables, dialect_.binder)));
        below([&] { term(body); });
      });
    });
  }

  void let(const Let& form, Grip needed) {
    if (!free_.occurs(form.variable, form.body)) return term(form.body, needed);
    if (dialect_.let.empty())
      return application(support("let"), {atom(form.value), function({form.variable}, form.body)},
                         needed);
    let_bound_.insert(form.variable);
    with_names({&form.variable, 1}, form.body, [&] {
      at(Grip::Open, needed, [&] {
        out_.group([&] {
          out_.text(binders({&form.variable, 1}, dialect_.let));
          below([&] { term(form.value); });
          out_.text(dialect_.let_end);
        });
        out_.space_or_break();
        term(form.body);
      });
    });
  }

  /// Coq evaluates eagerly by default, so there a match must not be a function of its branches.
  void match(const Match& form, Grip needed) {
    if (!dialect_.has_match)
      return application(support("cond"),
                         {atom(form.scrutinee), atom(form.if_zero),
                          function({form.predecessor}, form.if_successor)},
                         needed);
    const auto branch = [&](const std::string& pattern, TermId body) {
      out_.space_or_break();
      out_.group([&] {
        out_.text(fmt::format("| {} =>", pattern));
        below([&] { term(body); });
      });
    };
    at(Grip::Open, needed, [&] {
      out_.text("match ");
      term(form.scrutinee, Grip::Sum);  // Coq takes no bare `let` here.
      // To infer the type, Coq would evaluate the scrutinee, however long that takes.
      const auto* local = program_.as<Local>(form.scrutinee);
      if (local == nullptr || let_bound_.contains(local->variable))
        out_.text(" return " + type_text(program_.type_of(form.if_zero)));
      out_.text(" with");
      branch("O", form.if_zero);
      // No constructor of the prelude has a prime, so this is sure to be read as a variable.
      with_names(
          {&form.predecessor, 1}, form.if_successor,
          [&] { branch("S " + locals_[form.predecessor], form.if_successor); }, "'");
      out_.space_or_break();
      out_.text("end");
    });
  }

  const Program& program_;
  const Dialect& dialect_;
  FreeVariables free_;
  Store<DefinitionId, std::string> globals_;
  std::unordered_map<VariableId, std::string> locals_;
  std::set<VariableId> let_bound_;
  text::UniqueNames names_;
  std::set<std::string_view> supported_;
  text::Layout out_;
};

}  // namespace

std::string exported(const Program& program, const Dialect& dialect, std::string_view stem) {
  return Exporter(program, dialect).write(stem);
}

}  // namespace ctc::render
