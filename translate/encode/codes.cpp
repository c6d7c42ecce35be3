#include "translate/encode/codes.hpp"

#include <algorithm>
#include <ranges>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "translate/encode/pairing.hpp"

namespace ctc::translate {
namespace {

using namespace core;

std::string uncapitalised(std::string name) {
  if (name.front() >= 'A' && name.front() <= 'Z') name.front() += 'a' - 'A';
  return name;
}

/// Takes the codes of the fields off `stack`, the first from its top.
mpz_class code_of_constructor(Type type, std::size_t constructor, std::vector<mpz_class>& stack) {
  const Numbering numbering(type.declaration());
  const std::size_t count = type.constructors()[constructor].fields.size();
  if (count == 0) return std::ranges::find(numbering.bare, constructor) - numbering.bare.begin();
  const std::size_t last = stack.size() - count;
  mpz_class fields = std::move(stack[last]);
  for (std::size_t index = last + 1; index < stack.size(); ++index)
    fields = paired(stack[index], fields);
  stack.resize(last);
  return (fields * numbering.filled.size()) + numbering.start +
         (std::ranges::find(numbering.filled, constructor) - numbering.filled.begin());
}

}  // namespace

Numbering::Numbering(DataId declaration) {
  const auto& constructors = declaration_of(declaration).constructors;
  for (std::uint32_t index = 0; index < constructors.size(); ++index)
    (constructors[index].fields.empty() ? bare : filled).push_back(index);
  if (!is_tuple(declaration)) start = std::max<std::size_t>(bare.size(), 1);
}

std::string word_for(DataId declaration, std::uint32_t constructor) {
  if (declaration == DataId::List) return constructor == nil ? "nil" : "cons";
  if (is_tuple(declaration)) return word_for(declaration);
  return uncapitalised(declaration_of(declaration).constructors[constructor].name);
}

std::string word_for(DataId declaration) {
  const DataDeclaration& declared = declaration_of(declaration);
  if (!is_tuple(declaration)) return uncapitalised(declared.name);
  const std::size_t width = declared.parameters.size();
  return width == 2 ? "pair" : "tuple" + std::to_string(width);
}

mpz_class code_of(Type type, const Datum& datum) {
  std::vector<Type> types;
  std::vector<Type> pending{type};
  for (const mpz_class& item : datum) {
    types.push_back(pending.back());
    pending.pop_back();
    if (types.back().is_number()) continue;
    const std::vector<Type>& fields = types.back().constructors()[item.get_ui()].fields;
    pending.insert(pending.end(), fields.rbegin(), fields.rend());
  }
  std::vector<mpz_class> stack;
  for (std::size_t index = datum.size(); index-- > 0;) {
    mpz_class code = types[index].is_number()
                         ? datum[index]
                         : code_of_constructor(types[index], datum[index].get_ui(), stack);
    stack.push_back(std::move(code));
  }
  return stack.back();
}

Datum datum_of(Type type, const mpz_class& code) {
  Datum datum;
  for (std::vector pending{std::pair{type, code}}; !pending.empty();) {
    auto [held, rest] = std::move(pending.back());
    pending.pop_back();
    if (held.is_number()) {
      datum.push_back(std::move(rest));
      continue;
    }
    const Numbering numbering(held.declaration());
    if (rest < numbering.bare.size()) {
      datum.emplace_back(numbering.bare[rest.get_ui()]);
      continue;
    }
    if (rest < numbering.start || numbering.filled.empty())
      throw std::logic_error("a number is the code of no value");
    rest -= numbering.start;
    const std::uint32_t constructor =
        numbering
            .filled[mpz_tdiv_q_ui(rest.get_mpz_t(), rest.get_mpz_t(), numbering.filled.size())];
    datum.emplace_back(constructor);
    const std::vector<Type>& fields = held.constructors()[constructor].fields;
    const auto first = std::ssize(pending);
    for (const Type field : fields | std::views::take(fields.size() - 1)) {
      pending.emplace_back(field, 0);
      std::tie(pending.back().second, rest) = unpaired(rest);
    }
    pending.emplace_back(fields.back(), std::move(rest));
    std::reverse(pending.begin() + first, pending.end());
  }
  return datum;
}

}  // namespace ctc::translate
