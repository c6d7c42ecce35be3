#include "frontend/typing/fold_cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace ctc::frontend {
namespace {

std::string spelling_of(syntax::Constructor constructor) {
  return is_tuple(constructor.type) ? "a tuple" : "`" + constructor.declared().name + "`";
}

void check_case(const syntax::Forest& forest, const syntax::Fold::Case& one) {
  const syntax::Pattern& pattern = one.pattern;
  if (!pattern.constructor) {
    const std::string& name = forest.binders[*pattern.rest].name;
    refuse(pattern.location,
           fmt::format("a case of `rec` starts with a constructor, which `{}` is not",
                       name.empty() ? "_" : name));
  }
  for (const syntax::Pattern& field : pattern.fields) {
    if (!field.rest)
      refuse(field.location, "a case of `rec` has variables for its fields; use `match` inside it");
  }
  const auto wanted = std::ranges::count_if(
      pattern.constructor->declared().fields, [&](const core::FieldType& field) {
        return field.kind == core::FieldType::Kind::Declared &&
               field.index == index_of(pattern.constructor->type);
      });
  if (one.previous.empty() || std::ssize(one.previous) == wanted) return;
  refuse(forest.binders[one.previous.front()].location,
         fmt::format(
             "`with` names {} here, but {} has {} {} of the type that `rec` is on",
             one.previous.size() == 1 ? "1 result" : fmt::format("{} results", one.previous.size()),
             spelling_of(*pattern.constructor), wanted, wanted == 1 ? "field" : "fields"),
         {{{}, "to recurse through other types too, use `size` as fuel, or names in a .ct file"}});
}

}  // namespace

void put_cases_in_order(const syntax::Forest& forest, syntax::Fold& fold, Location location) {
  for (const syntax::Fold::Case& one : fold.cases) check_case(forest, one);
  const syntax::Constructor first = *fold.cases.front().pattern.constructor;
  std::vector<bool> seen(declaration_of(first.type).constructors.size());
  for (const syntax::Fold::Case& one : fold.cases) {
    const syntax::Constructor constructor = *one.pattern.constructor;
    if (constructor.type != first.type) {
      refuse(one.pattern.location, fmt::format("{} and {} are of different types",
                                               spelling_of(first), spelling_of(constructor)));
    }
    if (seen[constructor.index])
      refuse(one.pattern.location,
             fmt::format("`rec` has a case for {} already", spelling_of(constructor)));
    seen[constructor.index] = true;
  }
  if (const auto missing = std::ranges::find(seen, false); missing != seen.end()) {
    const auto index = static_cast<std::uint32_t>(missing - seen.begin());
    refuse(location, fmt::format("a case is missing: `rec` has none for {}",
                                 spelling_of({first.type, index})));
  }
  std::ranges::sort(fold.cases, {},
                    [](const syntax::Fold::Case& one) { return one.pattern.constructor->index; });
}

}  // namespace ctc::frontend
