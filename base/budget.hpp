// A bound on the work of a stage that is exponential, or worse, on some inputs.
#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "base/error.hpp"

namespace ctc {

inline constexpr std::uint64_t default_budget = 4'000'000;

class Budget {
 public:
  /// `activity` is the subject of the message: "lowering", say.
  explicit Budget(std::string activity, std::uint64_t steps = default_budget)
      : activity_(std::move(activity)), limit_(steps) {}

  void spend(std::uint64_t steps = 1, Location location = {}) {
    spent_ += steps;
    if (spent_ > limit_) exhausted(location);
  }

 private:
  [[noreturn]] void exhausted(Location location) const {
    throw Error(Failure::Limit, location,
                activity_ + " passed its limit of " + std::to_string(limit_) +
                    " steps; --budget raises it");
  }

  std::string activity_;
  std::uint64_t limit_;
  std::uint64_t spent_ = 0;
};

}  // namespace ctc
