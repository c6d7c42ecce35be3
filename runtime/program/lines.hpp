// Standard input a line at a time, however it was saved: UTF-8 or UTF-16 with a byte-order mark,
// with any line ends.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace ctc::runtime {

/// Of UTF-8.
[[nodiscard]] std::size_t characters_in(std::string_view text);

class Lines {
 public:
  Lines() = default;
  ~Lines();
  Lines(const Lines&) = delete;
  Lines& operator=(const Lines&) = delete;

  /// The next line in UTF-8, with a space for each kind of blank, or null at the end of the
  /// input or on an error. It waits for nothing past the line's end.
  char* next();

 private:
  enum class Encoding : std::uint8_t { Unknown, Bytes, LittleEndian, BigEndian };

  int next_unit();
  void append(char byte);
  void append_unit(int unit);
  void simplify_blank();

  char* text_ = nullptr;
  std::size_t length_ = 0;
  std::size_t capacity_ = 0;
  Encoding encoding_ = Encoding::Unknown;
  unsigned high_surrogate_ = 0;
  bool after_return_ = false;
};

}  // namespace ctc::runtime
