#include "runtime/program/value_reader.hpp"

#include <algorithm>
#include <charconv>

#include "runtime/data/agenda.hpp"
#include "runtime/numbers/numbers.hpp"
#include "runtime/program/value_text.hpp"

namespace ctc::runtime {
namespace {

Value number_spelled(std::string_view digits) {
  std::uint64_t word = 0;
  if (std::from_chars(digits.begin(), digits.end(), word).ec == std::errc())
    return number_from(word);
  auto* const copy = static_cast<char*>(allocate(digits.size() + 1));
  *std::ranges::copy(digits, copy).out = '\0';
  const Value number = ctc_numeral(copy);
  deallocate(copy, digits.size() + 1);
  return number;
}

class ValueReader {
 public:
  ValueReader(const Layouts& layouts, std::string_view text) : layouts_(layouts), text_(text) {}

  Reading read(LayoutId type) {
    Value root = small(0);
    for (goals_.push({Step::Whole, type, &root}); !goals_.empty();) {
      if (pursue(goals_.pop())) continue;
      release(root);
      return {std::nullopt, text_.token(), expected_};
    }
    return {root, text_.token()};
  }

 private:
  enum class Step : std::uint8_t {
    Whole,       ///< Any value.
    Element,     ///< One before `::`, which has no `::` outside brackets.
    Field,       ///< One that is a word, or is in brackets.
    RestOfList,  ///< What follows an element in `[ ]`.
    Comma,
    Cons,
    Parenthesis,  ///< The closing one.
  };

  struct Goal {
    Step step;
    LayoutId type{};
    Value* place = nullptr;
  };

  // These return false if the text is refused.

  bool pursue(const Goal& goal) {
    switch (goal.step) {
      case Step::Whole:
      case Step::Element:
      case Step::Field:
        return read_any(goal);
      case Step::RestOfList:
        if (text_.take(",")) return add_element(goal);
        return text_.take("]") || expect({"`,` or `]`"});
      case Step::Comma:
        return text_.take(",") || expect({"`,` and the rest of a `", name_of(goal), "`"});
      case Step::Cons:
        return text_.take("::") || expect({"`::`"});
      case Step::Parenthesis:
        break;
    }
    return text_.take(")") || expect({"`)`"});
  }

  bool read_any(const Goal& goal) {
    const Layout::Form form = layouts_[goal.type].form;
    if (form == Layout::Form::List && goal.step == Step::Whole && text_.begins_cons())
      return read_cons(goal);
    const bool may_be_tuple = form == Layout::Form::Tuple && text_.opens_several();
    if (text_.take("(")) {
      goals_.push({Step::Parenthesis});
      if (may_be_tuple) return read_components(goal);
      goals_.push({Step::Whole, goal.type, goal.place});
      return true;
    }
    if (form == Layout::Form::Number) return read_number(goal);
    if (form == Layout::Form::Tuple) return expect({"a tuple of type `", name_of(goal), "`"});
    if (form != Layout::Form::List) return read_constructor(goal);
    if (!text_.take("[")) return expect({"a list of type `", name_of(goal), "`"});
    return text_.take("]") || add_element(goal);
  }

  bool read_number(const Goal& goal) {
    if (!is_numeral(text_.token())) return expect({"a decimal numeral"});
    *goal.place = number_spelled(text_.token());
    text_.advance();
    return true;
  }

  bool read_cons(const Goal& goal) {
    Value* const fields = construct(goal, longer_list);
    goals_.push({Step::Whole, goal.type, fields + 1});
    goals_.push({Step::Cons});
    goals_.push({Step::Element, layouts_.fields_of(goal.type, longer_list)[0], fields});
    return true;
  }

  /// A place that is not filled in holds the empty list.
  bool add_element(const Goal& goal) {
    static_assert(empty_list == 0);
    Value* const fields = construct(goal, longer_list);
    goals_.push({Step::RestOfList, goal.type, fields + 1});
    goals_.push({Step::Whole, layouts_.fields_of(goal.type, longer_list)[0], fields});
    return true;
  }

  bool read_components(const Goal& goal) {
    const auto types = layouts_.fields_of(goal.type, 0);
    Value* const fields = construct(goal, 0);
    for (std::size_t index = types.size(); index-- > 0;) {
      goals_.push({Step::Whole, types[index], fields + index});
      if (index > 0) goals_.push({Step::Comma, goal.type});
    }
    return true;
  }

  bool read_constructor(const Goal& goal) {
    const std::uint32_t count = layouts_[goal.type].constructor_count;
    std::uint32_t found = 0;
    while (found < count && text_.token() != layouts_.name_of(goal.type, found)) ++found;
    if (found == count) return expect({"a constructor of `", name_of(goal), "`"});
    const auto types = layouts_.fields_of(goal.type, found);
    if (goal.step == Step::Field && !types.empty())
      return expect({"`(` around `", text_.token(), "` and its fields"});
    text_.advance();
    Value* const fields = construct(goal, found);
    for (std::size_t index = types.size(); index-- > 0;)
      goals_.push({Step::Field, types[index], fields + index});
    return true;
  }

  bool expect(const Reading::Expectation& expected) {
    expected_ = expected;
    return false;
  }

  /// Returns the fields, if there are any.
  Value* construct(const Goal& goal, std::uint32_t constructor) {
    *goal.place = new_data(constructor, layouts_.fields_of(goal.type, constructor).size());
    return is_small(*goal.place) ? goal.place : fields_in(*goal.place);
  }

  [[nodiscard]] std::string_view name_of(const Goal& goal) const {
    return layouts_.name_of(goal.type);
  }

  const Layouts& layouts_;
  ValueText text_;
  Agenda<Goal> goals_;
  Reading::Expectation expected_{};
};

}  // namespace

Reading read_first_value(const Layouts& layouts, LayoutId type, std::string_view text) {
  return ValueReader(layouts, text).read(type);
}

Reading read_value(const Layouts& layouts, LayoutId type, std::string_view text) {
  return with_nothing_after(read_first_value(layouts, type, text));
}

Reading with_nothing_after(Reading reading) {
  if (!reading.value || reading.next.empty()) return reading;
  release(*reading.value);
  return {std::nullopt, reading.next, {"the end of the value"}};
}

bool is_numeral(std::string_view word) {
  return !word.empty() &&
         std::ranges::all_of(word, [](char letter) { return letter >= '0' && letter <= '9'; });
}

}  // namespace ctc::runtime
