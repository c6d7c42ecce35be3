// Data types as the runtime sees them. A value does not say what type it has, so whatever reads,
// prints or measures one follows these tables.
#pragma once

#include <cstdint>
#include <span>

namespace ctc::runtime {

enum class LayoutId : std::uint32_t {};

struct Layout {
  enum class Form : std::uint32_t { Number, Function, List, Tuple, Declared };

  Form form;
  std::uint32_t name;
  std::uint32_t first_constructor;
  std::uint32_t constructor_count;
};

struct ConstructorLayout {
  std::uint32_t name;
  std::uint32_t first_field;
  std::uint32_t field_count;
};

/// The constructors of a list.
inline constexpr std::uint32_t empty_list = 0;
inline constexpr std::uint32_t longer_list = 1;

/// The tables refer to each other by position, so that they need no relocation.
struct Layouts {
  const Layout* types;
  const ConstructorLayout* constructors;
  const LayoutId* fields;
  const char* names;

  [[nodiscard]] const Layout& operator[](LayoutId type) const {
    return types[static_cast<std::uint32_t>(type)];
  }

  [[nodiscard]] bool is_number(LayoutId type) const {
    return (*this)[type].form == Layout::Form::Number;
  }

  [[nodiscard]] const char* name_of(LayoutId type) const { return names + (*this)[type].name; }

  [[nodiscard]] const char* name_of(LayoutId type, std::uint32_t constructor) const {
    return names + constructors[(*this)[type].first_constructor + constructor].name;
  }

  [[nodiscard]] std::span<const LayoutId> fields_of(LayoutId type,
                                                    std::uint32_t constructor) const {
    const ConstructorLayout& layout = constructors[(*this)[type].first_constructor + constructor];
    return {fields + layout.first_field, layout.field_count};
  }
};

}  // namespace ctc::runtime
