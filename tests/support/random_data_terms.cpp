#include "support/random_data_terms.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <ranges>

#include "support/random_t.hpp"

namespace ctc::testing {
namespace {

/// As an atom, which reads the same as a term and as a pattern.
std::string constructed(core::Type type, std::size_t index,
                        const std::vector<std::string>& fields) {
  const std::string& name = type.constructors()[index].name;
  if (fields.empty()) return name;
  if (type.is_tuple()) return fmt::format("({})", fmt::join(fields, ", "));
  return type.is_list() ? fmt::format("({} :: {})", fields[0], fields[1])
                        : fmt::format("({} {})", name, fmt::join(fields, " "));
}

std::string binder_of(const DataTerms::Known& variable) {
  return fmt::format("({} : {})", variable.text, to_string(variable.type));
}

DataTerms::Environment extended(DataTerms::Environment known, const DataTerms::Environment& more) {
  known.insert(known.end(), more.begin(), more.end());
  return known;
}

unsigned shallower(unsigned depth) { return depth == 0 ? 0 : depth - 1; }

}  // namespace

core::Type DataTerms::any_type() {
  switch (choices_.below(8)) {
    case 0:
    case 1:
      return {};
    case 2:
      return core::Type::arrow({}, choices_.below(2) == 0 ? core::Type() : data_type());
    default:
      return data_type();
  }
}

std::string DataTerms::term(core::Type type, const Environment& known, unsigned depth) {
  if (depth == 0) return use(type, known, 0);
  const unsigned below = depth - 1;
  switch (choices_.below(13)) {
    case 1:
    case 2:
    case 3:
      return introduction(type, known, below);
    case 4: {
      const std::string test = term({}, known, below);
      const std::string if_true = term(type, known, below);
      return fmt::format("(if {} % 2 then {} else {})", test, if_true, term(type, known, below));
    }
    case 5:
      return binding(type, known, below);
    case 6:
    case 7:
      return match(type, known, below);
    case 8:
      return fold(type, known, below);
    case 9:
      return on_lists(type, known, below);
    default:
      return use(type, known, below + 1);
  }
}

/// Something known, applied if need be. What was bound last is likeliest.
std::string DataTerms::use(core::Type type, const Environment& known, unsigned depth) {
  std::vector<std::pair<const Known*, std::size_t>> fitting;
  for (const Known& candidate : std::views::reverse(known)) {
    for (std::size_t count = 0; count <= (depth == 0 ? 0 : candidate.type.arity()); ++count) {
      if (candidate.type.after(count) == type) fitting.emplace_back(&candidate, count);
    }
  }
  if (fitting.empty()) {
    const auto number = std::ranges::find(known, core::Type(), &Known::type);
    return depth == 0 ? sample(type, number != known.end() ? number->text : "1", 1)
                      : introduction(type, known, depth - 1);
  }
  const std::size_t first = choices_.below(fitting.size());
  const auto [head, count] = fitting[std::min(first, choices_.below(fitting.size()))];
  std::string text = head->text;
  for (std::size_t index = 0; index < count; ++index)
    text += " " + term(head->type.after(index).domain(), known, depth - 1);
  return count == 0 ? text : "(" + text + ")";
}

std::string DataTerms::introduction(core::Type type, const Environment& known, unsigned depth) {
  if (type.is_number()) return number(known, depth);
  if (type.is_function()) {
    const Known parameter = fresh(type.domain());
    return fmt::format("(fun {} => {})", binder_of(parameter),
                       term(type.codomain(), extended(known, {parameter}), depth));
  }
  const std::size_t count = type.constructors().size();
  const std::size_t index = count - 1 - (choices_.below(count + 1) % count);
  std::vector<std::string> fields;
  for (const core::Type field : type.constructors()[index].fields)
    fields.push_back(term(field, known, depth));
  return fmt::format("({} : {})", constructed(type, index, fields), to_string(type));
}

std::string DataTerms::number(const Environment& known, unsigned depth) {
  switch (choices_.below(7)) {
    case 0:
      return random_numeral(choices_);
    case 1:
      return fmt::format("(size {})", subject(known, depth).text);
    case 2:
      return digest(subject(known, depth), 1);
    case 3: {
      const core::Type type = any_type();
      return digest({term(type, known, depth + 1), type}, 1);
    }
    default: {
      const std::string left = term({}, known, depth);
      const char* const sign = choices_.among({"+", "+", "*", "-", "%", "/", "<", "&&"});
      return fmt::format("({} {} {})", left, sign, term({}, known, depth));
    }
  }
}

std::string DataTerms::binding(core::Type type, Environment known, unsigned depth) {
  const std::size_t kind = choices_.below(6);
  if (kind == 5) {
    return fmt::format("(let {} in {})",
                       choices_.among({"_ = [2 ^ 2 ^ 70]", "(_, _) = swap (1, 2 ^ 2 ^ 70)"}),
                       term(type, known, depth));
  }
  core::Type bound = any_type();
  if (kind >= 3) bound = core::Type::tuple({bound, any_type()});
  const std::string value = term(bound, known, depth);
  const Known whole = fresh(bound);
  const Pattern left = kind >= 3 ? pattern(bound, 0, 0) : Pattern{whole.text, {whole}};
  return fmt::format("(let {} = {} in {})", left.text, value,
                     term(type, extended(std::move(known), left.bound), depth));
}

DataTerms::Known DataTerms::subject(const Environment& known, unsigned depth) {
  Environment data;
  std::ranges::copy_if(std::views::reverse(known), std::back_inserter(data),
                       [](const Known& candidate) { return candidate.type.result().is_data(); });
  const core::Type type = data.empty() || choices_.below(5) == 4
                              ? data_type()
                              : data[choices_.below(data.size())].type.result();
  return {use(type, known, depth), type};
}

DataTerms::Pattern DataTerms::pattern(core::Type type, std::size_t constructor, unsigned depth) {
  Pattern whole;
  std::vector<std::string> fields;
  for (const core::Type field : type.constructors()[constructor].fields) {
    Pattern part;
    if (depth > 0 && !field.is_function() && choices_.below(3) == 1) {
      part = pattern(field, choices_.below(field.constructors().size()), depth - 1);
    } else {
      part.text = part.bound.emplace_back(fresh(field)).text;
    }
    fields.push_back(part.text);
    whole.bound = extended(std::move(whole.bound), part.bound);
  }
  whole.text = constructed(type, constructor, fields);
  return whole;
}

std::string DataTerms::match(core::Type type, const Environment& known, unsigned depth) {
  const Known data = subject(known, depth);
  const std::size_t count = data.type.constructors().size();
  const bool is_plain = choices_.below(2) == 0;
  std::string text = "(match " + data.text + " with";
  for (std::size_t index = 0; index < (is_plain ? count : 2); ++index) {
    const Pattern left =
        is_plain ? pattern(data.type, index, 0) : pattern(data.type, choices_.below(count), 2);
    text += fmt::format(" | {} => {}", left.text, term(type, extended(known, left.bound), depth));
  }
  return text + (is_plain ? "" : " | _ => " + term(type, known, shallower(depth))) + " end)";
}

std::string DataTerms::fold(core::Type type, const Environment& known, unsigned depth) {
  const Known data = choices_.below(4) == 3 ? Known{"(" + term({}, known, depth) + " % 4)", {}}
                                            : subject(known, depth);
  std::string text = "(rec " + data.text + " {";
  for (std::size_t index = 0; index < data.type.constructors().size(); ++index) {
    Pattern left = pattern(data.type, index, 0);
    std::string results;
    for (std::size_t count = recursive_fields(data.type, index).size(); count > 0; --count)
      results += " " + left.bound.emplace_back(fresh(type)).text;
    const Environment inside = extended(known, left.bound);
    text += fmt::format(" | {}{} => {}", left.text, results.empty() ? "" : " with" + results,
                        introduction(type, inside, shallower(depth)));
  }
  return text + " })";
}

std::string DataTerms::on_lists(core::Type type, const Environment& known, unsigned depth) {
  const core::Type numbers = core::Type::list({});
  const std::size_t kind = choices_.below(4);
  if (!type.is_list() || kind == 0) {
    const std::string step =
        term(core::Type::function(std::array{type, core::Type()}, type), known, depth);
    const std::string start = term(type, known, depth);
    return fmt::format("(foldl {} {} {})", step, start, term(numbers, known, depth));
  }
  if (kind == 1) {
    const std::string each = term(core::Type::arrow({}, type.arguments().front()), known, depth);
    return fmt::format("(map {} {})", each, term(numbers, known, depth));
  }
  const std::string first = term(type, known, depth);
  return kind == 2 ? fmt::format("({} ++ {})", first, term(type, known, depth))
                   : fmt::format("({} {})", choices_.among({"reverse", "take 2", "tail"}), first);
}

std::string DataTerms::digest_of_arm(core::Type type, std::size_t constructor, unsigned depth) {
  const Pattern left = pattern(type, constructor, 0);
  std::string results;
  std::string sum = std::to_string(constructor + 1);
  for (const Known& field : left.bound) {
    const bool recurs = field.type == type;
    const std::string part = recurs ? fresh({}).text : digest(field, depth - 1);
    if (recurs) results += " " + part;
    sum = fmt::format("({} * 31 + {})", sum, part);
  }
  return fmt::format(" | {}{} => {} % 1000003", left.text, results.empty() ? "" : " with" + results,
                     sum);
}

std::string DataTerms::digest(const Known& value, unsigned depth) {
  const core::Type type = value.type;
  if (type.is_number()) return value.text;
  if (type.is_function())
    return digest(
        {fmt::format("({} {})", value.text, sample(type.domain(), "2", 1)), type.codomain()},
        depth);
  if (depth == 0) return fmt::format("(size {})", value.text);
  if (!digests_.contains({type, depth})) {
    std::string arms;
    for (std::size_t index = 0; index < type.constructors().size(); ++index)
      arms += digest_of_arm(type, index, depth);
    const std::string name = digests_[{type, depth}] = fmt::format("digest{}", ++names_);
    support_ += fmt::format("def {} (x : {}) : N = rec x {{{} }}\n", name, to_string(type), arms);
  }
  return fmt::format("({} {})", digests_.at({type, depth}), value.text);
}

std::string DataTerms::sample(core::Type type, const std::string& seed, unsigned depth) {
  if (type.is_number()) return seed;
  if (type.is_function()) {
    const Known parameter = fresh(type.domain());
    return fmt::format(
        "(fun {} => {})", binder_of(parameter),
        sample(type.codomain(), fmt::format("({} + {})", seed, digest(parameter, 0)), depth));
  }
  if (!samples_.contains({type, depth})) {
    const auto built = [&](std::size_t index, const std::string& number) {
      std::vector<std::string> fields;
      for (const core::Type field : type.constructors()[index].fields)
        fields.push_back(
            field == type
                ? "r"
                : sample(field, fmt::format("({} + {})", number, fields.size()), shallower(depth)));
      return constructed(type, index, fields);
    };
    const std::size_t last = type.constructors().size() - 1;
    std::string body = built(0, "n");
    if (depth > 0 && last > 0) {
      const std::string one = built(last, "(n + k)");
      body = fmt::format("rec (n % {}) {{ 0 => {} | succ k with r => if k % 2 then {} else {} }}",
                         depth + 2, body, one, built(1, "(n * k)"));
    }
    const std::string name = samples_[{type, depth}] = fmt::format("sample{}", ++names_);
    support_ += fmt::format("def {} (n : N) : {} = {}\n", name, to_string(type), body);
  }
  return fmt::format("({} {})", samples_.at({type, depth}), seed);
}

}  // namespace ctc::testing
