// The arguments of one call of a compiled entry, as they are read from words or from a line.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "runtime/abi.hpp"
#include "runtime/program/cells.hpp"
#include "runtime/program/value_reader.hpp"

namespace ctc::runtime {

[[nodiscard]] bool takes_data(const Entry& entry);

class ArgumentList {
 public:
  explicit ArgumentList(const Entry& entry);
  ArgumentList(const ArgumentList&) = delete;
  ArgumentList& operator=(const ArgumentList&) = delete;
  ~ArgumentList();

  // These complain and return false unless they find all the arguments. A line may also have none.

  [[nodiscard]] bool read_words(std::span<const char* const> words);
  [[nodiscard]] bool read_line(Cells cells, std::uint64_t number);

  [[nodiscard]] bool empty() const { return count_ == 0; }

  /// Hands the arguments over to the entry.
  [[nodiscard]] Value call();

 private:
  enum class Progress : std::uint8_t { Read, Finished, Refused };

  Progress read_number_cell(Cells& cells, std::uint64_t line);
  Progress read_data_cell(Cells& cells, std::uint64_t line);
  Progress keep(const Reading& reading, const Cells& cells, std::uint64_t line);
  [[nodiscard]] bool has_arity(std::uint64_t count, std::string_view place,
                               std::string_view hint = "") const;
  [[nodiscard]] std::size_t bytes() const { return (entry_.arity + 1) * sizeof(Value); }

  const Entry& entry_;
  Value* values_;
  std::uint64_t count_ = 0;
};

}  // namespace ctc::runtime
