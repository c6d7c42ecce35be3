#include "runtime/program/argument_list.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>

#include "runtime/memory/memory.hpp"
#include "runtime/memory/objects.hpp"
#include "runtime/program/cell_numeral.hpp"
#include "runtime/program/failure.hpp"
#include "runtime/program/lines.hpp"

namespace ctc::runtime {
namespace {

using Place = std::array<char, 80>;

/// With no column if that is 0.
Place place_in_line(std::uint64_t line, std::size_t column) {
  Place place{};
  if (column == 0) {
    std::snprintf(place.data(), place.size(), "line %lu of standard input: ", line);
  } else {
    std::snprintf(place.data(), place.size(), "line %lu of standard input, column %zu: ", line,
                  column);
  }
  return place;
}

Place place_in_argument(std::uint64_t argument, std::size_t column) {
  Place place{};
  std::snprintf(place.data(), place.size(), "argument %lu, column %zu: ", argument, column);
  return place;
}

std::string_view excerpt_of(std::string_view word) {
  constexpr std::size_t longest = 60;
  return {word.data(), std::min(word.size(), longest)};
}

void complain_of_value(const Place& place, const Reading& reading) {
  const auto& [first, second, third] = reading.expected;
  const bool has_ended = reading.next.empty();
  complain({place.data(), "expected ", first, second, third,
            has_ended ? ", but the value ends here" : ", but found `", excerpt_of(reading.next),
            has_ended ? "" : "`"});
}

}  // namespace

bool takes_data(const Entry& entry) {
  return !std::all_of(entry.signature, entry.signature + entry.arity,
                      [&](LayoutId type) { return entry.layouts->is_number(type); });
}

ArgumentList::ArgumentList(const Entry& entry)
    : entry_(entry), values_(static_cast<Value*>(allocate(bytes()))) {}

ArgumentList::~ArgumentList() {
  std::for_each_n(values_, std::min(count_, entry_.arity), release);
  deallocate(values_, bytes());
}

bool ArgumentList::has_arity(std::uint64_t count, std::string_view place,
                             std::string_view hint) const {
  if (count == entry_.arity) return true;
  complain({place, "`", entry_.name, "` takes ", Decimal(entry_.arity).text(),
            entry_.arity == 1 ? " argument" : " arguments", ", not ", Decimal(count).text(),
            count > entry_.arity && takes_data(entry_) ? hint : ""});
  return false;
}

bool ArgumentList::read_words(std::span<const char* const> words) {
  const auto wrong = std::ranges::find_if_not(words, is_numeral);
  if (wrong != words.end() && !takes_data(entry_)) {
    complain({"`", excerpt_of(*wrong), "` is not a decimal numeral"});
    return false;
  }
  if (!has_arity(words.size(), "", "; put a value that has spaces in quotes")) return false;
  for (; count_ < entry_.arity; ++count_) {
    const char* const word = words[count_];
    const Reading reading = read_value(*entry_.layouts, entry_.signature[count_], word);
    if (!reading.value) {
      const std::size_t column = 1 + characters_in({word, reading.next.data()});
      complain_of_value(place_in_argument(count_ + 1, column), reading);
      return false;
    }
    values_[count_] = *reading.value;
  }
  return true;
}

bool ArgumentList::read_line(Cells cells, std::uint64_t number) {
  for (;; ++count_) {
    const bool is_data =
        count_ < entry_.arity && !entry_.layouts->is_number(entry_.signature[count_]);
    const Progress progress =
        is_data ? read_data_cell(cells, number) : read_number_cell(cells, number);
    if (progress == Progress::Refused) return false;
    if (progress == Progress::Finished) break;
  }
  return empty() || count_ == entry_.arity ||
         has_arity(count_, place_in_line(number, 0).data(),
                   "; put a value that has spaces or commas in brackets");
}

ArgumentList::Progress ArgumentList::read_number_cell(Cells& cells, std::uint64_t line) {
  char* const cell = cells.next();
  if (cell == nullptr) return Progress::Finished;
  if (count_ >= entry_.arity && takes_data(entry_)) return Progress::Read;
  if (*cell == '(' && takes_data(entry_))
    return keep(read_value(*entry_.layouts, entry_.signature[count_], cell), cells, line);
  const CellNumeral numeral(cell);
  if (numeral.digits() == nullptr) {
    const bool may_be_several = cells.is_by_semicolons() && std::strpbrk(cell, ", ") != nullptr;
    complain({place_in_line(line, takes_data(entry_) ? cells.column_of(cell) : 0).data(), "`",
              excerpt_of(cell), "` ", numeral.refusal(),
              may_be_several ? "; if it is several numbers, put `;` between them" : ""});
    return Progress::Refused;
  }
  if (count_ < entry_.arity) values_[count_] = ctc_numeral(numeral.digits());
  return Progress::Read;
}

/// Nothing can follow the last value, and a constructor says how many fields it takes. So there a
/// space is no separator, and the value needs no brackets.
ArgumentList::Progress ArgumentList::read_data_cell(Cells& cells, std::uint64_t line) {
  const Layouts& layouts = *entry_.layouts;
  const LayoutId type = entry_.signature[count_];
  const bool is_last = count_ + 1 == entry_.arity;
  const std::span cell = cells.next_uncut(is_last || layouts[type].form == Layout::Form::Declared);
  if (cell.empty()) return Progress::Finished;
  Reading reading = read_first_value(layouts, type, {cell.data(), cell.size()});
  if (is_last || !reading.value || reading.next.empty() || !cells.resume_at(reading.next.data()))
    reading = with_nothing_after(reading);
  return keep(reading, cells, line);
}

ArgumentList::Progress ArgumentList::keep(const Reading& reading, const Cells& cells,
                                          std::uint64_t line) {
  if (!reading.value) {
    complain_of_value(place_in_line(line, cells.column_of(reading.next.data())), reading);
    return Progress::Refused;
  }
  values_[count_] = *reading.value;
  return Progress::Read;
}

Value ArgumentList::call() {
  count_ = 0;
  return entry_.call(values_);
}

}  // namespace ctc::runtime
