#include "backend/data/layout_table.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "runtime/abi.hpp"

namespace ctc::backend {
namespace {

using core::Type;
using runtime::Layout;

// A chain of declarations can double the number of instances, or the length of one, at each link.
constexpr std::size_t most_layouts = 100'000;
constexpr std::uint32_t largest_type_spelled = 64;

static_assert(runtime::empty_list == core::nil && runtime::longer_list == core::cons);

Layout::Form form_of_layout(Type type) {
  if (!type.is_data()) return type.is_number() ? Layout::Form::Number : Layout::Form::Function;
  if (type.is_list()) return Layout::Form::List;
  return type.is_tuple() ? Layout::Form::Tuple : Layout::Form::Declared;
}

std::string name_in_messages(Type type) {
  if (type.size() <= largest_type_spelled) return to_string(type);
  if (!type.is_data()) return "... -> ...";
  return type.is_tuple() ? "... * ..." : declaration_of(type.declaration()).name + " ...";
}

template <class List>
std::uint32_t length_of(const List& list) {
  return static_cast<std::uint32_t>(list.size());
}

}  // namespace

void check_fits_cell(Type type, std::size_t constructor) {
  const std::size_t fields = type.constructors()[constructor].fields.size();
  if (fields <= runtime::most_fields && (fields == 0 || constructor < runtime::most_constructors))
    return;
  throw Error(Failure::Limit, {},
              fmt::format("`{}` is too wide to run: a type may have {} constructors, and each of "
                          "them {} fields",
                          name_in_messages(type), runtime::most_constructors, runtime::most_fields),
              {{{}, "make smaller types of some of them"}});
}

runtime::LayoutId LayoutTable::add(Type type) {
  const runtime::LayoutId id = id_of(type);
  while (types.size() < met_.size()) describe(met_[types.size()]);
  return id;
}

std::vector<runtime::LayoutId> LayoutTable::add_signature(Type entry) {
  std::vector<runtime::LayoutId> signature;
  for (const Type parameter : entry.parameters()) signature.push_back(add(parameter));
  signature.push_back(add(entry.result()));
  return signature;
}

runtime::LayoutId LayoutTable::id_of(Type type) {
  const auto [known, is_new] = ids_.try_emplace(type, runtime::LayoutId{length_of(met_)});
  if (is_new) met_.push_back(type);
  if (met_.size() > most_layouts) {
    throw Error(
        Failure::Limit, {},
        fmt::format("the values to be read, printed or measured may hold more than {} types",
                    most_layouts));
  }
  return known->second;
}

void LayoutTable::describe(Type type) {
  const std::uint32_t count = type.is_data() ? length_of(type.constructors()) : 0;
  types.push_back(
      {form_of_layout(type), add_name(name_in_messages(type)), length_of(constructors), count});
  for (std::uint32_t index = 0; index < count; ++index) {
    check_fits_cell(type, index);
    const core::Constructor& constructor = type.constructors()[index];
    constructors.push_back(
        {add_name(constructor.name), length_of(fields), length_of(constructor.fields)});
    for (const Type field : constructor.fields) fields.push_back(id_of(field));
  }
}

std::uint32_t LayoutTable::add_name(const std::string& name) {
  const std::uint32_t start = length_of(names);
  names.append(name).push_back('\0');
  return start;
}

}  // namespace ctc::backend
