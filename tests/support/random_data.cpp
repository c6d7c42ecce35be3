#include "support/random_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "support/random_data_terms.hpp"

namespace ctc::testing {
namespace {

/// A group of definitions that each match two parameters, and call each other on what they find.
class DataGroup {
 public:
  using Known = DataTerms::Known;
  using Environment = DataTerms::Environment;

  DataGroup(Choices& choices, DataTerms& terms) : choices_(choices), terms_(terms) {
    swaps_ = choices.below(3) == 1;
    core::Type first = terms.data_type();
    for (std::size_t left = 1 + choices.below(3); left > 0; --left) {
      const core::Type second = swaps_ ? first : choices.among({core::Type(), terms.data_type()});
      members_.push_back({fmt::format("g{}", members_.size()), first, second, terms.any_type(),
                          choices.below(4) == 1});
      first = neighbour_of(first);
    }
  }

  /// Adds the members to `known`, and returns their text.
  std::string define(Environment& known) {
    std::string text;
    for (const Member& member : members_) text += definition_of(member, known);
    for (const Member& member : members_) known.push_back({member.name, member.type()});
    return text;
  }

 private:
  struct Member {
    std::string name;
    core::Type first;
    core::Type second;
    core::Type result;
    bool takes_tuple;

    [[nodiscard]] core::Type type() const {
      return takes_tuple ? core::Type::arrow(core::Type::tuple({first, second}), result)
                         : core::Type::arrow(first, core::Type::arrow(second, result));
    }

    [[nodiscard]] Known on(const std::string& one, const std::string& other) const {
      return {takes_tuple ? fmt::format("({} ({}, {}))", name, one, other)
                          : fmt::format("({} {} {})", name, one, other),
              result};
    }
  };

  /// The type of some field that is data, so that threads can pass from type to type.
  core::Type neighbour_of(core::Type type) {
    std::vector<core::Type> held{type};
    for (const core::Constructor& constructor : type.constructors())
      std::ranges::copy_if(constructor.fields, std::back_inserter(held), &core::Type::is_data);
    return held[choices_.below(held.size())];
  }

  /// A parameter as a clause has it: whole, and its smaller parts.
  struct Matched {
    Known whole;
    Environment parts;
  };

  Matched matched(core::Type type, std::size_t constructor, unsigned depth) {
    auto [text, bound] = terms_.pattern(type, constructor, depth);
    return {{std::move(text), type}, std::move(bound)};
  }

  /// With swaps the sum of the sizes falls. Otherwise the first does, or stays as the second falls.
  Environment calls(const Matched& first, const Matched& second, const Environment& known) {
    Environment found;
    for (const Member& callee : members_) {
      const auto offer = [&](const Known& one, const Known& other) {
        if (one.type == callee.first && other.type == callee.second)
          found.push_back(callee.on(one.text, other.text));
      };
      for (const Known& part : first.parts) {
        if (swaps_) {
          offer(second.whole, part);
        } else if (part.type == callee.first) {
          offer(part, {terms_.term(callee.second, known, 1), callee.second});
        }
      }
      for (const Known& part : second.parts) offer(first.whole, part);
    }
    return found;
  }

  std::string clause(const Member& member, const Matched& first, const Matched& second,
                     Environment known) {
    for (const Matched* parameter : {&first, &second}) {
      known.insert(known.end(), parameter->parts.begin(), parameter->parts.end());
    }
    const Environment recursive = calls(first, second, known);
    std::string body;
    for (std::size_t left = recursive.empty() ? 0 : 1 + choices_.below(2); left > 0; --left) {
      const Known& call = recursive[choices_.below(recursive.size())];
      known.push_back(terms_.fresh(call.type));
      body += fmt::format("let {} = {} in ", known.back().text, call.text);
      if (call.type == member.result) continue;
      const std::string number = terms_.digest(known.back(), 1);
      known.push_back(terms_.fresh({}));
      body += fmt::format("let {} = {} in ", known.back().text, number);
    }
    body += terms_.term(member.result, known, 2);
    return fmt::format(
        fmt::runtime(member.takes_tuple ? "\n  | ({}, {}) => {}" : "\n  | {}, {} => {}"),
        first.whole.text, second.whole.text, body);
  }

  std::string definition_of(const Member& member, const Environment& known) {
    std::string text = fmt::format("def {} : {}", member.name, to_string(member.type()));
    for (std::size_t left = choices_.below(3); left > 0; --left) {
      const Matched first = matched(member.first, member.first.constructors().size() - 1, 1);
      text += clause(member, first,
                     matched(member.second, member.second.constructors().size() - 1, 1), known);
    }
    for (std::size_t index = 0; index < member.first.constructors().size(); ++index) {
      const Matched second{terms_.fresh(member.second), {}};
      Environment inside = known;
      inside.push_back(second.whole);
      text += clause(member, matched(member.first, index, 0), second, std::move(inside));
    }
    return text + "\n";
  }

  Choices& choices_;
  DataTerms& terms_;
  bool swaps_ = false;
  std::vector<Member> members_;
};

std::string plain_definition(DataTerms& terms, DataTerms::Environment& known) {
  const DataTerms::Known data = terms.fresh(terms.data_type());
  const DataTerms::Known other = terms.fresh(terms.any_type());
  const core::Type result = terms.any_type();
  DataTerms::Environment inside = known;
  inside.insert(inside.end(), {other, data});
  const std::string body = terms.term(result, inside, 3);
  known.push_back({fmt::format("f{}", known.size()),
                   core::Type::arrow(data.type, core::Type::arrow(other.type, result))});
  return fmt::format("def {} ({} : {}) ({} : {}) : {} =\n  {}\n", known.back().text, data.text,
                     to_string(data.type), other.text, to_string(other.type), to_string(result),
                     body);
}

/// A number that depends on each of `functions`, at samples made from `x` and `y`.
std::string probe_of(DataTerms& terms, const DataTerms::Environment& functions) {
  std::string sum = "0";
  for (const auto& [name, type] : functions) {
    std::string call = name;
    for (const core::Type parameter : type.parameters())
      call += " " + terms.sample(parameter, parameter.is_number() ? "(y % 4)" : "(x + y)");
    sum += " + " + terms.digest({"(" + call + ")", type.result()});
  }
  return sum;
}

std::string looping_entry(DataTerms& terms, DataTerms::Environment known) {
  const core::Type state = terms.data_type();
  known.insert(known.end(), {{"y", {}}, {"i", {}}, {"s", state}});
  const std::string start = terms.sample(state, "y");
  const std::string step = terms.term(state, known, 3);
  // The state is needed in each round, and starts afresh now and then, since it could double.
  const std::string loop = fmt::format(
      "(rec x {{ 0 => {0} | succ i with s => if size s % 7 == 0 || i % 5 == 0 then {0} else {1} "
      "}})",
      start, step);
  return "def main (x y : N) : N = " + terms.digest({loop, state}) + "\n";
}

std::string data_entry(DataTerms& terms, DataTerms::Environment known) {
  const core::Type first = terms.data_type();
  const core::Type second = terms.data_type();
  const core::Type result = terms.data_type();
  known.insert(known.end(), {{"a", first}, {"b", second}});
  return fmt::format("def main (a : {}) (b : {}) : {} = (a, {})\n", to_string(first),
                     to_string(second), to_string(core::Type::tuple({first, result})),
                     terms.term(result, known, 3));
}

}  // namespace

std::string random_data_program(Choices& choices, const DataProgramKind& kind) {
  DataTerms terms(choices, random_types(choices, kind.may_hold_functions && !kind.has_data_entry &&
                                                     choices.below(3) == 1));
  DataTerms::Environment known;
  std::string text;
  if (kind.system == core::System::CT) text += DataGroup(choices, terms).define(known);
  for (std::size_t left = (known.empty() ? 1 : 0) + choices.below(2); left > 0; --left)
    text += plain_definition(terms, known);
  if (kind.has_data_entry) {
    text += data_entry(terms, known);
  } else if (kind.loops) {
    text += looping_entry(terms, known);
  } else {
    text += "def main (x y : N) : N = " + probe_of(terms, known) + "\n";
  }
  return terms.preamble() + text;
}

}  // namespace ctc::testing
