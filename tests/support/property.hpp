// Seeded random tests with shrinking.
//
// A generator reads its decisions from a list of bytes, and a smaller or shorter list gives a
// simpler result. RapidCheck makes the lists and shrinks the one that fails.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <span>
#include <string>

namespace ctc::testing {

class Choices {
 public:
  explicit Choices(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  /// 0 once the list has run out.
  std::size_t below(std::size_t bound) {
    return next_ < bytes_.size() ? bytes_[next_++] % bound : 0;
  }

  template <class Item>
  Item among(std::initializer_list<Item> items) {
    return items.begin()[below(items.size())];
  }

 private:
  std::span<const std::uint8_t> bytes_;
  std::size_t next_ = 0;
};

struct Effort {
  int trials = 0;
  std::size_t least_comparisons = 0;  ///< Over all of them. With fewer the property fails.
};

/// Runs `trial`, which fails by throwing and else returns how many comparisons it made. Returns the
/// shrunk failure, or nothing. CTC_TEST_SEED sets the seed, CTC_TEST_SCALE multiplies the effort,
/// and with CTC_TEST_COUNTS set the totals are printed.
[[nodiscard]] std::string counterexample(Effort effort,
                                         const std::function<std::size_t(Choices&)>& trial);

/// Fails a trial unless the two agree.
void expect_same(const std::string& what, const std::string& actual, const std::string& expected,
                 const std::string& program);

}  // namespace ctc::testing
