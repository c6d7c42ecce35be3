#include "support/random_t.hpp"

#include <fmt/format.h>
#include <gmpxx.h>

#include <array>
#include <vector>

#include "core/type.hpp"

namespace ctc::testing {
namespace {

using core::Type;

class TermGenerator {
 public:
  TermGenerator(Choices& choices, unsigned most_rounds)
      : choices_(choices), most_rounds_(most_rounds) {}

  /// The entry names some of its parameters, and may do work before it takes the others.
  std::string program(Type entry) {
    std::string text;
    for (std::size_t count = choices_.below(4); count > 0; --count) {
      const Type type = any_type();
      const std::string body = term(type, 3);
      text += fmt::format("def {} : {} = {}\n", declare(type), to_string(type), body);
    }
    text += "def main";
    const std::size_t unnamed = choices_.below(3) == 2 ? 1 + choices_.below(entry.arity()) : 0;
    for (; entry.arity() > unnamed; entry = entry.codomain())
      text += fmt::format(" ({} : {})", declare(entry.domain()), to_string(entry.domain()));
    return fmt::format("{} : {} = {}\n", text, to_string(entry), term(entry, 5));
  }

  Functional functional() {
    const std::array parameters{Type::arrow(any_type(), Type()), any_type()};
    Functional result;
    for (const Type type : parameters) result.arguments.push_back(term(type, 2));
    result.program = program(Type::function(parameters, Type()));
    return result;
  }

 private:
  struct Named {
    std::string name;
    Type type;
  };

  Type any_type() {
    const Type n;
    const Type unary = Type::arrow(n, n);
    const Type iterator = Type::arrow(unary, unary);
    return choices_.among({n, n, n, unary, unary, unary, Type::arrow(n, unary),
                           Type::arrow(n, unary), iterator, Type::arrow(unary, n),
                           Type::arrow(n, iterator), Type::arrow(iterator, iterator)});
  }

  std::string declare(Type type) {
    return scope_.emplace_back(Named{fmt::format("v{}", scope_.size()), type}).name;
  }

  std::string term(Type type, int depth) {
    const std::size_t outer = scope_.size();
    std::string text = depth <= 0 ? leaf(type) : compound(type, depth - 1);
    scope_.resize(outer);
    return text;
  }

  /// The later a name was bound the likelier it is, so that previous values get used.
  const Named* usable_at(Type type, bool applied) {
    std::vector<const Named*> candidates;
    for (const Named& named : scope_) {
      const std::size_t arity = named.type.arity();
      const bool fits = applied
                            ? arity > type.arity() && named.type.after(arity - type.arity()) == type
                            : named.type == type;
      if (fits) candidates.insert(candidates.begin(), &named);
    }
    if (candidates.empty()) return nullptr;
    return candidates[choices_.below(1 + choices_.below(candidates.size()))];
  }

  std::string leaf(Type type) {
    const Named* named = usable_at(type, false);
    if (named != nullptr && choices_.below(4) < 3) return named->name;
    if (type.is_function()) return lambda(type, 1);
    return choices_.below(48) == 47 ? unaffordable_term(choices_) : random_numeral(choices_);
  }

  std::string compound(Type type, int depth) {
    switch (choices_.below(16)) {
      case 0:
        return leaf(type);
      case 1:
      case 2:
      case 3:
      case 4:
        return call(type, depth);
      case 5:
      case 6:
        return let(type, depth);
      case 7:
      case 8:
        return recursor(type, depth);
      case 9:
        return match(type, depth);
      case 10:
        return redex(type, depth);
      default:
        return type.is_number() ? operation(depth) : lambda(type, depth + 1);
    }
  }

  std::string arguments(Type function, Type result, int depth) {
    std::string text;
    for (; function != result; function = function.codomain())
      text += " " + term(function.domain(), depth);
    return text;
  }

  std::string call(Type type, int depth) {
    const Named* found = usable_at(type, true);
    if (found == nullptr) return redex(type, depth);
    const Named function = *found;
    return fmt::format("({}{})", function.name, arguments(function.type, type, depth));
  }

  std::string redex(Type type, int depth) {
    const Type function = Type::arrow(any_type(), type);
    const std::string argument = arguments(function, type, depth - 1);
    return fmt::format("({}{})",
                       choices_.below(2) == 0 ? term(function, depth) : recursor(function, depth),
                       argument);
  }

  std::string lambda(Type type, int depth) {
    const std::string name = declare(type.domain());
    return fmt::format("(fun ({} : {}) => {})", name, to_string(type.domain()),
                       term(type.codomain(), depth - 1));
  }

  std::string let(Type type, int depth) {
    const Type bound = any_type();
    const std::string value = term(bound, depth);
    const std::string name = declare(bound);
    return fmt::format("(let {} = {} in {})", name, value, term(type, depth));
  }

  std::string recursor(Type type, int depth) {
    const std::string counter = fmt::format("({} % 4 + {})", term(Type(), depth - 1),
                                            choices_.below(12) == 11 ? most_rounds_ : 0);
    const std::string base = term(type, depth - 1);
    if (choices_.below(4) == 3) {
      return fmt::format("(iter {} {} {})", term(Type::arrow(type, type), depth + 1), counter,
                         base);
    }
    const std::string predecessor = declare(Type());
    const std::string previous = declare(type);
    return fmt::format("(rec {} {{ 0 => {} | succ {} with {} => {} }})", counter, base, predecessor,
                       previous, term(type, depth));
  }

  std::string match(Type type, int depth) {
    const std::string first = term(Type(), depth);
    const std::string if_zero = term(type, depth);
    if (choices_.below(2) == 0)
      return fmt::format("(if {} then {} else {})", first, term(type, depth), if_zero);
    const std::string second = term(Type(), depth - 1);
    const std::string offset = choices_.among<const char*>({"1", "2", "100"});
    const std::string rest = declare(Type());
    const std::string if_large = term(type, depth);
    return fmt::format("(match {}, {} with | 0, _ => {} | {} + {}, succ _ => {} | _, {} => {} end)",
                       first, second, if_zero, rest, offset, if_large, rest, term(type, depth - 1));
  }

  std::string operation(int depth) {
    const std::string left = term(Type(), depth);
    const std::string right = term(Type(), depth);
    switch (choices_.below(8)) {
      case 5:
        return fmt::format("({} {})", choices_.among<const char*>({"succ", "pred", "not"}), left);
      case 6:
        return fmt::format("({} {} {})", choices_.among<const char*>({"min", "max", "add"}), left,
                           right);
      case 7:
        return fmt::format(
            "({} {} {})", left,
            choices_.among<const char*>({"==", "!=", "<", "<=", ">", ">=", "&&", "||"}), right);
      default: {
        const std::string infix =
            choices_.among<const char*>({"+", "+", "+", "*", "*", "-", "/", "%", "^"});
        return fmt::format("({} {} {})", left, infix,
                           infix == "^" ? fmt::format("({} % 7)", right) : right);
      }
    }
  }

  Choices& choices_;
  unsigned most_rounds_;
  std::vector<Named> scope_;
};

}  // namespace

std::string random_numeral(Choices& choices) {
  if (choices.below(4) < 3) return std::to_string(choices.below(8));
  const mpz_class power = mpz_class(1) << choices.among({31U, 32U, 62U, 63U, 64U, 128U});
  return mpz_class(power + choices.below(5) - 2).get_str();
}

std::string unaffordable_term(Choices& choices) {
  return choices.among<const char*>(
      {"(2 ^ 2 ^ 70)", "(3 ^ 100000000 % 7)", "(rec 3 (fun i r => (r * r + i) % 1009) (2 ^ 60))"});
}

std::string random_t_program(Choices& choices, unsigned most_rounds) {
  return TermGenerator(choices, most_rounds).program(Type::function(std::array<Type, 2>{}, Type()));
}

Functional random_functional(Choices& choices) { return TermGenerator(choices, 0).functional(); }

}  // namespace ctc::testing
