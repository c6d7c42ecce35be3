#include "prove/coq/printer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include "prove/terms/propositions.hpp"

namespace ctc::prove {
namespace {

using core::Primitive;
using core::Type;

constexpr std::uint32_t smallest_shared = 8;
constexpr std::uint32_t smallest_shared_for_a_reader = 100;
constexpr std::size_t characters_per_step = 16;

/// Coq's levels, tightest first.
enum class Level : std::uint8_t {
  Atom,
  Application,
  Product,
  Sum,
  Cons,
  Relation,
  And,
  Or,
  Arrow,
  Open
};

Level tighter(Level level) { return static_cast<Level>(static_cast<int>(level) - 1); }

Level level_of(Expr infix) {
  if (is(infix, infix::implies)) return Level::Arrow;
  if (is(infix, infix::either)) return Level::Or;
  return is(infix, infix::both) ? Level::And : Level::Relation;
}

bool uses_bound(Expr term, std::uint32_t index) {
  if (term->loose <= index) return false;
  if (term->kind == Kind::Bound) return term->index == index;
  const std::uint32_t inner = index + (term->kind == Kind::Lambda ? 1 : 0);
  return std::ranges::any_of(term->parts, [&](Expr part) { return uses_bound(part, inner); });
}

/// What is under a λ cannot have a name. Nor may a function that ignores an argument: Coq compares
/// the arguments of a name first, and would run those that differ.
bool may_be_named(Expr part) {
  if (part->loose > 0) return false;
  for (; part->kind == Kind::Lambda; part = part->parts.front()) {
    if (!uses_bound(part->parts.front(), 0)) return false;
  }
  return true;
}

class CoqPrinter {
 public:
  enum class Reader : std::uint8_t { Coq, Person };

  CoqPrinter(render::Support& support, const std::map<Expr, std::string>& constants, Reader reader)
      : support_(support),
        vocabulary_(support.vocabulary),
        constants_(constants),
        is_for_coq_(reader == Reader::Coq),
        names_(vocabulary_.inner_scope()) {}

  std::string print(Expr whole) && {
    whole->syntax->renew_budget();
    with_shared_parts({}, whole);
    return std::move(out_);
  }

 private:
  struct Place {
    std::string name;
    std::size_t depth = 0;  ///< How many named binders are around it.
  };

  template <class Contents>
  void at(Level own, Level allowed, const Contents& contents) {
    if (own > allowed) out_ += '(';
    contents();
    if (own > allowed) out_ += ')';
  }

  // Names

  std::string claim(const std::string& hint, bool is_used, std::string_view suffix = "") {
    if (is_for_coq_) return names_.claim(fmt::format("x{}", ++count_));
    if (!is_used) return "_";
    const std::string word =
        vocabulary_.dialect().identifier(hint.empty() ? "x" : hint, render::Role::Variable);
    return names_.claim(word + std::string(suffix));
  }

  [[nodiscard]] std::string type_text(Type type,
                                      core::Tightness wanted = core::Tightness::Atom) const {
    return vocabulary_.type_text(type, wanted);
  }

  /// The arguments of a data type, as Coq has declared it.
  [[nodiscard]] std::string parameters_of(Type data) const {
    std::string words;
    for (const core::FieldType& argument : vocabulary_.spelling(data).arguments)
      words += " " + vocabulary_.type_text(argument, {}, core::Tightness::Atom);
    return words;
  }

  // Sharing

  [[nodiscard]] const std::string* shared_name(Expr part) const {
    const auto known = shared_.find(part);
    if (known == shared_.end()) return nullptr;
    const bool is_current = std::ranges::all_of(part->free, [&](Expr variable) {
      const auto bound = variables_.find(variable);
      return bound != variables_.end() && bound->second.depth <= known->second.depth;
    });
    return is_current ? &known->second.name : nullptr;
  }

  /// The parts that are used twice and can be named once `variable` is bound, but not before. With
  /// no variable they are the closed ones. Each comes after those that it uses.
  Exprs worth_sharing(Expr variable, Expr body) {
    std::map<Expr, std::size_t> uses;
    Exprs order;
    const auto visit = [&](const auto& self, Expr part) -> void {
      if (part->size < (is_for_coq_ ? smallest_shared : smallest_shared_for_a_reader) ||
          (variable && !occurs(variable, part)))
        return;
      const std::size_t before = uses[part]++;
      // What has no name is written again, and so are its parts.
      if (before > 1 || (before == 1 && may_be_named(part))) return;
      for (const Expr inner : part->parts) self(self, inner);
      if (before == 0) order.push_back(part);
    };
    visit(visit, body);
    body->syntax->budget.spend(order.size() / characters_per_step);
    std::erase_if(order, [&](Expr part) {
      return uses[part] < 2 || !may_be_named(part) ||
             (!is_for_coq_ && part->kind == Kind::Numeral) ||
             !std::ranges::all_of(
                 std::views::reverse(part->free),
                 [&](Expr free) { return variables_.contains(free); });
    });
    return order;
  }

  void with_shared_parts(Expr variable, Expr body) {
    std::vector<std::pair<Expr, Place>> hidden;
    for (const Expr part : worth_sharing(variable, body)) {
      const std::string name = claim("", true);
      out_ += fmt::format("let {} := ", name);
      write(part, Level::Open);
      out_ += " in\n  ";
      hidden.emplace_back(part, std::exchange(shared_[part], {name, depth_}));
    }
    write(body, Level::Open);
    for (auto& [part, place] : hidden) {
      if (place.name.empty()) {
        shared_.erase(part);
      } else {
        shared_[part] = std::move(place);
      }
    }
  }

  // Forms

  /// `is_typed` says that Coq knows what type to expect.
  void write(Expr part, Level allowed, bool is_typed = false) {
    const std::size_t before = out_.size();
    if (const std::string* name = shared_name(part)) {
      out_ += *name;
    } else if (binds_by_name(part->kind)) {
      at(Level::Open, allowed, [&] { binder(part); });
    } else if (part->kind == Kind::Infix) {
      at(level_of(part), allowed, [&] { relation(part); });
    } else if (part->kind == Kind::Lambda) {
      at(Level::Open, allowed, [&] { abstraction(part); });
    } else if (part->kind == Kind::Match) {
      at(Level::Sum, allowed, [&] { match(part); });
    } else if (part->kind == Kind::Tagged) {
      write(part->parts.front(), allowed, is_typed);
    } else {
      application(part, allowed, is_typed);
    }
    part->syntax->budget.spend((out_.size() / characters_per_step) -
                               (std::max(before, charged_) / characters_per_step));
    charged_ = out_.size();
  }

  void binder(Expr whole, bool continues = false) {
    const Expr variable = whole->parts[0];
    const Expr body = whole->parts[2];
    const bool is_function = whole->kind == Kind::Function;
    const std::string name = claim(variable->hint, occurs(variable, body));
    const bool is_let = whole->kind == Kind::Let;
    if (!continues && !is_let) out_ += is_function ? "fun" : "forall";
    out_ += fmt::format("{}{} : ", is_let ? "let " : " (", name);
    const bool was_in_premiss = std::exchange(is_in_premiss_, true);
    write(whole->parts[1], Level::Open);
    is_in_premiss_ = was_in_premiss;
    out_ += is_let ? " := " : ")";
    if (is_let) write(whole->parts[3], Level::Open);
    const auto hidden = variables_.extract(variable);
    variables_[variable] = {name, ++depth_};
    if (!is_for_coq_ && body->kind == whole->kind && worth_sharing(variable, body).empty()) {
      binder(body, true);
    } else {
      if (is_let) out_ += " in\n ";
      if (!is_let) out_ += is_function ? " =>" : ",";
      out_ += !is_for_coq_ && !is_in_premiss_ && is(body, infix::implies) ? "\n  " : " ";
      with_shared_parts(variable, body);
    }
    --depth_;
    variables_.erase(variable);
    if (hidden) variables_[variable] = hidden.mapped();
    names_.release(name, name);
  }

  void relation(Expr whole) {
    const Level level = level_of(whole);
    const Expr left = whole->parts[0];
    // The premisses of the whole statement have a line each.
    const bool breaks = !is_for_coq_ && level == Level::Arrow && !is_in_premiss_;
    const bool was_in_premiss = std::exchange(is_in_premiss_, true);
    write(left, tighter(level));
    is_in_premiss_ = was_in_premiss;
    out_ += fmt::format(" {}{}", whole->words, breaks ? "\n  " : " ");
    const Level right = level == Level::Arrow ? Level::Open : level;
    write(whole->parts[1], level == Level::Relation ? tighter(level) : right, true);
    const bool is_equation = is(whole, infix::equal) || is(whole, infix::unequal);
    if (is_for_coq_ && is_equation && left->type) out_ += " :> " + type_text(left.type());
  }

  void abstraction(Expr whole) {
    bound_.push_back(claim(whole->hint, true));
    out_ += fmt::format("fun {} : {} => ", bound_.back(),
                        type_text(whole.type().domain(), core::Tightness::Arrow));
    write(whole->parts.front(), Level::Open);
    release_bound(1);
  }

  void release_bound(std::size_t count) {
    for (; count > 0; --count, bound_.pop_back()) names_.release(bound_.back(), bound_.back());
  }

  void match(Expr whole) {
    const Type subject = whole->parts.front().type();
    out_ += "match ";
    write(whole->parts.front(), Level::Sum);
    out_ += fmt::format(" return {} with", type_text(whole.type()));
    for (std::size_t index = 0; index < subject.constructors().size(); ++index) {
      Expr body = whole->parts[index + 1];
      const std::size_t count = subject.constructors()[index].fields.size();
      // No constructor has a prime, so a field is sure to be read as a variable.
      for (std::size_t field = 0; field < count; ++field, body = body->parts.front())
        bound_.push_back(claim(body->hint, true, "'"));
      const auto fields = std::span(bound_).last(count);
      out_ += " | ";
      if (subject.is_number()) {
        out_ += fields.empty() ? "O" : "S " + fields.front();
      } else {
        out_ += vocabulary_.pattern(vocabulary_.declaration_for(subject), index, fields, false);
      }
      out_ += " => ";
      write(body, Level::Open, true);
      release_bound(count);
    }
    out_ += " end";
  }

  void application(Expr whole, Level allowed, bool is_typed) {
    const Expr head = whole.head();
    const Exprs arguments = whole.arguments();
    if (head->kind == Kind::Constructor) return construction(whole, allowed, is_typed);
    if (whole->kind == Kind::TypeName) return type_name(whole.type(), allowed);
    if (is_primitive(whole, Primitive::Add))
      return operation(arguments, " + ", Level::Sum, allowed);
    if (is_primitive(whole, Primitive::Multiply))
      return operation(arguments, " * ", Level::Product, allowed);
    const std::optional<std::string> words = words_for(head);
    const bool is_atom = arguments.empty() && words->find(' ') == std::string::npos;
    at(is_atom ? Level::Atom : Level::Application, allowed, [&] {
      if (words) {
        out_ += *words;
      } else {
        write(head, head->kind == Kind::Tagged ? Level::Application : Level::Atom);
      }
      for (const Expr argument : arguments) {
        out_ += ' ';
        write(argument, Level::Atom, head->kind == Kind::Name || head->kind == Kind::Variable);
      }
    });
  }

  void type_name(Type type, Level allowed) {
    const std::string words =
        type_text(type, allowed == Level::Open ? core::Tightness::Arrow : core::Tightness::Atom);
    // Where Coq does not expect a type, a product would be one of numbers.
    out_ += is_for_coq_ && words.find('*') != std::string::npos ? fmt::format("({})%type", words)
                                                                : words;
  }

  void operation(const Exprs& operands, std::string_view sign, Level own, Level allowed) {
    at(own, allowed, [&] {
      write(operands[0], own);
      out_ += sign;
      write(operands[1], tighter(own));
    });
  }

  /// Nothing if it has parts.
  std::optional<std::string> words_for(Expr head) {
    if (const auto known = constants_.find(head); known != constants_.end()) return known->second;
    switch (head->kind) {
      case Kind::Bound:
        return bound_.at(bound_.size() - 1 - head->index);
      case Kind::Variable:
        return variables_.at(head).name;
      case Kind::Name:
      case Kind::Numeral:
        return head->words;
      case Kind::Primitive:
        if (is_primitive(head, Primitive::Successor)) return "S";
        return support_.named(name_of(static_cast<Primitive>(head->index)));
      case Kind::Size:
        return support_.size_for(head.type().domain());
      case Kind::Recursor: {
        const Type fold = head.type().after(handlers_of(head));
        const Type subject = fold.domain();
        if (subject.is_number())
          return fmt::format("@{} {}", support_.named("rec"), type_text(fold.codomain()));
        return fmt::format("@{}{} {}", support_.recursor_for(subject), parameters_of(subject),
                           type_text(fold.codomain()));
      }
      default:
        return std::nullopt;
    }
  }

  void construction(Expr whole, Level allowed, bool is_typed) {
    const Type type = whole.type();
    const Exprs fields = whole.arguments();
    const std::uint32_t index = whole.head()->index;
    const bool is_plain = !is_for_coq_ && is_typed;
    if (type.is_tuple()) return is_plain ? plain_tuple(fields) : nested_pairs(fields, allowed);
    if (type.is_list() && is_plain && index == core::cons) {
      return at(Level::Cons, allowed, [&] {
        write(fields[0], Level::Sum, true);
        out_ += " :: ";
        write(fields[1], Level::Cons, true);
      });
    }
    std::string words = index == core::nil ? "nil" : "Datatypes.cons";
    if (!type.is_list()) words = vocabulary_.name(vocabulary_.declaration_for(type), index);
    if (const std::string parameters = parameters_of(type); !is_plain && !parameters.empty())
      words = "@" + words + parameters;
    at(fields.empty() && !words.starts_with('@') ? Level::Atom : Level::Application, allowed, [&] {
      out_ += words;
      for (const Expr field : fields) {
        out_ += ' ';
        write(field, Level::Atom, true);
      }
    });
  }

  void plain_tuple(const Exprs& components) {
    for (std::size_t index = 0; index < components.size(); ++index) {
      out_ += index == 0 ? "(" : ", ";
      write(components[index], Level::Cons, true);
    }
    out_ += ')';
  }

  /// Coq's tuples nest to the left.
  void nested_pairs(std::span<const Expr> components, Level allowed) {
    if (components.size() == 1) return write(components.front(), allowed, true);
    std::vector<Type> before;
    for (const Expr component : components.first(components.size() - 1))
      before.push_back(component.type());
    at(Level::Application, allowed, [&] {
      out_ += fmt::format("@Datatypes.pair {} {} ",
                          type_text(before.size() == 1 ? before.front() : Type::tuple(before)),
                          type_text(components.back().type()));
      nested_pairs(components.first(before.size()), Level::Atom);
      out_ += ' ';
      write(components.back(), Level::Atom, true);
    });
  }

  render::Support& support_;
  render::Vocabulary& vocabulary_;
  const std::map<Expr, std::string>& constants_;
  bool is_for_coq_;
  text::UniqueNames names_;
  std::vector<std::string> bound_;
  std::map<Expr, Place> variables_;
  std::map<Expr, Place> shared_;
  std::size_t depth_ = 0;
  std::size_t count_ = 0;
  bool is_in_premiss_ = false;
  std::size_t charged_ = 0;  ///< How much of the text the budget has paid for.
  std::string out_;
};

}  // namespace

std::string explicit_text(Expr whole, render::Support& support,
                          const std::map<Expr, std::string>& sizes) {
  return CoqPrinter(support, sizes, CoqPrinter::Reader::Coq).print(whole);
}

std::string readable_text(Expr whole, render::Support& support,
                          const std::map<Expr, std::string>& names) {
  return CoqPrinter(support, names, CoqPrinter::Reader::Person).print(whole);
}

}  // namespace ctc::prove
