#include "render/export/transliteration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <unordered_map>
#include <utility>

#include "base/text/layout.hpp"
#include "base/visit.hpp"
#include "core/traversal.hpp"

namespace ctc::render {
namespace {

using namespace core;

class Transliterator {
 public:
  Transliterator(const Program& program, Naming name_of, Support& support)
      : program_(program),
        name_of_(std::move(name_of)),
        support_(support),
        vocabulary_(support.vocabulary),
        dialect_(vocabulary_.dialect()),
        free_(program) {}

  std::string define(DefinitionId id) {
    const Definition& definition = program_.definitions[id];
    const auto& parameters = definition.parameters;
    out_ = {};
    with_names(parameters, definition.body, [&] {
      out_.group([&] {
        out_.text(fmt::format(fmt::runtime(dialect_.definition), name_of_(id),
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

  std::string state(const Equation& equation, const Naming& in_sides) {
    with_names(equation.variables, equation.left, [&] {
      out_.group([&] {
        if (!equation.variables.empty()) {
          out_.text(fmt::format("forall{},", binders(equation.variables, dialect_.binder)));
          out_.space_or_break();
        }
        for (const TermId condition : equation.conditions) {
          term(condition, Grip::Sum);
          out_.text(" <> 0 ->");
          out_.space_or_break();
        }
        name_of_ = in_sides;
        term(equation.left);
        out_.text(" =");
        const bool is_match = program_.as<Match>(equation.right) != nullptr ||
                              program_.as<Case>(equation.right) != nullptr;
        out_.group(
            [&] { below([&] { term(equation.right, is_match ? Grip::Open : Grip::Cons); }); });
      });
    });
    return out_.render();
  }

 private:
  /// How tightly a term holds together, or must.
  enum class Grip : std::uint8_t { Open, Cons, Sum, Product, Application, Atom };
  using Piece = std::function<void()>;

  [[nodiscard]] std::string type_text(Type type) const { return vocabulary_.type_text(type); }

  /// Names the variables for as long as `contents` takes. No name hides another, since Haskell's
  /// `let` is recursive.
  void with_names(std::span<const VariableId> variables, TermId scope, const Piece& contents,
                  std::string_view suffix = "") {
    std::vector<std::string> wanted;
    for (const VariableId variable : variables) {
      const std::string& name = program_.variables[variable].name;
      const Type type = program_.type_of(variable);
      const bool is_used = free_.occurs(variable, scope);
      wanted.push_back(
          is_used ? dialect_.identifier(!name.empty() ? name : unnamed(type), Role::Variable) +
                        std::string(suffix)
                  : "_");
      locals_[variable] = is_used ? vocabulary_.names().claim(wanted.back()) : "_";
    }
    contents();
    for (std::size_t index = variables.size(); index-- > 0;) {
      if (wanted[index] != "_")
        vocabulary_.names().release(wanted[index], locals_[variables[index]]);
    }
  }

  static std::string unnamed(Type type) {
    if (type.is_data()) return type.is_list() ? "xs" : "d";
    return type.is_number() ? "n" : "f";
  }

  std::string binders(std::span<const VariableId> variables, std::string_view pattern) {
    std::string words;
    for (const VariableId variable : variables)
      words += fmt::format(fmt::runtime(pattern), locals_[variable],
                           type_text(program_.type_of(variable)));
    return words;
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
    return [this, words = support_.named(name)] { out_.text(words); };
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

  void mention(const std::string& name) { out_.text(vocabulary_.mention(name)); }

  void term(TermId id, Grip needed = Grip::Open) {
    by_cases(
        program_.terms[id].form, [&](const Local& form) { mention(locals_.at(form.variable)); },
        [&](const Global& form) { mention(name_of_(form.definition)); },
        [&](const Numeral& form) { out_.text(form.value.get_str()); },
        [&](const Operation& form) { operation(form, needed); },
        [&](const Apply& form) {
          application([&] { self_typed(form.function, Grip::Application); }, atoms(form.arguments),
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
        },
        [&](const Construct& form) { construct(form, needed); },
        [&](const Case& form) { cases(form.scrutinee, form.arms, needed); },
        [&](const Fold& form) { fold(form, needed); },
        [&](const Size& form) {
          application([&] { out_.text(support_.size_for(program_.type_of(form.operand))); },
                      {[&] { self_typed(form.operand, Grip::Atom); }}, needed);
        });
  }

  /// Whether Coq and Agda can tell the term's type with no help from around it, as they cannot that
  /// of `[]`.
  [[nodiscard]] bool shows_its_type(TermId id) const {
    const TermId head = spine_of(program_, id).head;
    if (const auto* built = program_.as<Construct>(head)) return built->type.arguments().empty();
    if (const auto* let = program_.as<Let>(head)) return shows_its_type(let->body);
    if (program_.type_of(head).is_pure()) return true;
    if (program_.as<Match>(head) != nullptr) return dialect_.language == Language::Coq;
    return program_.as<Lambda>(head) == nullptr;
  }

  /// A term in a place that gives it no type.
  void self_typed(TermId id, Grip needed) {
    if (dialect_.language == Language::Haskell || shows_its_type(id)) return term(id, needed);
    if (dialect_.language == Language::Agda)
      return application(support("the"), {type_atom(program_.type_of(id)), atom(id)}, needed);
    at(Grip::Open, Grip::Atom, [&] {
      term(id, Grip::Cons);
      below([&] { out_.text(": " + type_text(program_.type_of(id))); });
    });
  }

  Piece type_atom(Type type) {
    return [this, type] { out_.text(vocabulary_.type_text(type, Tightness::Atom)); };
  }

  void construct(const Construct& form, Grip needed) {
    if (form.type.is_tuple()) return tuple(form.fields);
    if (form.type.is_list()) return list(form, needed);
    const Piece head = [&] {
      mention(vocabulary_.name(vocabulary_.declaration_for(form.type), form.constructor));
    };
    form.fields.empty() ? head() : application(head, atoms(form.fields), needed);
  }

  void tuple(std::span<const TermId> components) {
    at(Grip::Open, Grip::Atom, [&] {
      term(components.front(), Grip::Cons);
      for (std::size_t index = 1; index < components.size(); ++index) {
        out_.text(dialect_.data.comma);
        if (vocabulary_.nests_at(index, components.size()))
          return below([&] { tuple(components.subspan(index)); });
        out_.group([&] { below([&] { term(components[index], Grip::Cons); }); });
      }
    });
  }

  void list(const Construct& form, Grip needed) {
    if (form.constructor == nil) return out_.text(dialect_.data.nil);
    at(Grip::Cons, needed, [&] {
      term(form.fields[0], Grip::Sum);
      for (TermId rest = form.fields[1];;) {
        const auto* link = program_.as<Construct>(rest);
        const bool goes_on = link != nullptr && link->constructor == cons;
        out_.text(fmt::format(" {}", dialect_.data.cons));
        out_.group([&] { below([&] { term(goes_on ? link->fields[0] : rest, Grip::Sum); }); });
        if (!goes_on) return;
        rest = link->fields[1];
      }
    });
  }

  void fold(const Fold& form, Grip needed) {
    if (std::ranges::all_of(form.arms, [](const Arm& arm) { return arm.previous.empty(); }))
      return cases(form.scrutinee, form.arms, needed);
    const std::string recursor = support_.recursor_for(program_.type_of(form.scrutinee));
    std::vector<Piece> arguments;
    for (const auto& [fields, previous, body] : form.arms) {
      std::vector<VariableId> variables = fields;
      variables.insert(variables.end(), previous.begin(), previous.end());
      arguments.push_back(fields.empty() ? atom(body) : function(std::move(variables), body));
    }
    // The fields that recur have given the value's type by now.
    arguments.push_back(atom(form.scrutinee));
    application([&] { out_.text(recursor); }, arguments, needed);
  }

  /// Calls `write` with each arm's position and pattern, in the scope of its fields.
  void for_each_arm(Type type, std::span<const Arm> arms, std::string_view suffix,
                    const std::function<void(std::size_t, const std::string&)>& write) {
    for (std::size_t index = 0; index < arms.size(); ++index) {
      const Piece contents = [&] {
        std::vector<std::string> fields;
        for (const VariableId field : arms[index].fields) fields.push_back(locals_[field]);
        if (type.is_number()) return write(index, fields.empty() ? "O" : "S " + fields.front());
        write(index, vocabulary_.pattern(vocabulary_.declaration_for(type), index, fields,
                                         dialect_.language == Language::Agda));
      };
      with_names(arms[index].fields, arms[index].body, contents, suffix);
    }
  }

  void cases(TermId scrutinee, std::span<const Arm> arms, Grip needed) {
    if (dialect_.language == Language::Coq) return coq_match(scrutinee, arms, needed);
    const Piece alternatives = [&] {
      below([&] {
        for_each_arm(program_.type_of(scrutinee), arms, "", [&](auto index, const auto& pattern) {
          if (index > 0) out_.space_or_break();
          out_.group([&] {
            out_.text(fmt::format("{} {} {}", index == 0 ? '{' : ';', pattern, dialect_.arrow));
            below([&] { term(arms[index].body); });
          });
        });
        out_.text(" }");
      });
    };
    if (dialect_.language == Language::Haskell) {
      return at(Grip::Open, needed, [&] {
        out_.text("case ");
        term(scrutinee, Grip::Cons);
        out_.text(" of");
        alternatives();
      });
    }
    const Piece by_patterns = [&] {
      at(Grip::Open, Grip::Atom, [&] {
        out_.text("λ");
        alternatives();
      });
    };
    application(support("match"),
                {[&] { self_typed(scrutinee, Grip::Atom); },
                 type_atom(program_.type_of(arms.front().body)), by_patterns},
                needed);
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
    if (dialect_.language != Language::Coq)
      return application(support("cond"),
                         {atom(form.scrutinee), atom(form.if_zero),
                          function({form.predecessor}, form.if_successor)},
                         needed);
    coq_match(form.scrutinee,
              std::array{Arm{{}, {}, form.if_zero}, Arm{{form.predecessor}, {}, form.if_successor}},
              needed);
  }

  void coq_match(TermId scrutinee, std::span<const Arm> arms, Grip needed) {
    const Type result = program_.type_of(arms.front().body);
    at(Grip::Open, needed, [&] {
      out_.text("match ");
      self_typed(scrutinee, Grip::Sum);  // Coq takes no bare `let` here.
      // To infer the type, Coq would evaluate the scrutinee, however long that takes. And an arm
      // such as `nil` does not tell it all.
      const auto* local = program_.as<Local>(scrutinee);
      if (local == nullptr || let_bound_.contains(local->variable) || !result.is_pure())
        out_.text(" return " + type_text(result));
      out_.text(" with");
      // No constructor of the prelude has a prime, so a field is sure to be read as a variable.
      for_each_arm(program_.type_of(scrutinee), arms, "'", [&](auto index, const auto& pattern) {
        out_.space_or_break();
        out_.group([&] {
          out_.text(fmt::format("| {} =>", pattern));
          below([&] { term(arms[index].body); });
        });
      });
      out_.space_or_break();
      out_.text("end");
    });
  }

  const Program& program_;
  Naming name_of_;
  Support& support_;
  Vocabulary& vocabulary_;
  const Dialect& dialect_;
  FreeVariables free_;
  std::unordered_map<VariableId, std::string> locals_;
  std::set<VariableId> let_bound_;
  text::Layout out_;
};

}  // namespace

std::string definitions_text(const Program& program, Support& support) {
  Transliterator writer(
      program, [&](DefinitionId id) { return support.vocabulary.name(id); }, support);
  std::string words;
  for (const DefinitionId id : reachable_definitions(program))
    words += "\n" + writer.define(id) + "\n";
  return words;
}

std::string equation_text(const Program& program, const Equation& equation,
                          const Naming& in_conditions, const Naming& in_sides, Support& support) {
  return Transliterator(program, in_conditions, support).state(equation, in_sides);
}

}  // namespace ctc::render
