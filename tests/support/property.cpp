#include "support/property.hpp"

#include <fmt/format.h>
#include <rapidcheck.h>

#include <chrono>
#include <cstdlib>
#include <optional>
#include <stdexcept>

namespace ctc::testing {
namespace {

int setting(const char* name, int otherwise) {
  const char* const text = std::getenv(name);
  return text != nullptr ? std::stoi(text) : otherwise;
}

std::string shrunk_failure(int trials, const std::function<void(Choices&)>& trial) {
  constexpr int longest = 1200;
  rc::detail::TestParams parameters;
  parameters.seed = static_cast<std::uint64_t>(setting("CTC_TEST_SEED", 1));
  parameters.maxSuccess = trials * setting("CTC_TEST_SCALE", 1);
  const auto any_byte =
      rc::gen::cast<std::uint8_t>(rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, 256)));
  const auto lists =
      rc::gen::resize(longest, rc::gen::container<std::vector<std::uint8_t>>(any_byte));
  // Shrinking takes thousands of trials, and a failure is of no use if it is never shown.
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::seconds longest_shrinking{30};
  std::optional<Clock::time_point> failed_at;
  std::string smallest;
  const auto result = rc::detail::checkTestable(
      [&] {
        const std::vector<std::uint8_t> bytes = *lists;
        if (failed_at && Clock::now() > *failed_at + longest_shrinking) return;
        Choices choices(bytes);
        try {
          trial(choices);
        } catch (const std::exception& failure) {
          smallest = failure.what();
          if (!failed_at) failed_at = Clock::now();
          throw;
        }
      },
      rc::detail::TestMetadata{}, parameters);
  if (result.is<rc::detail::SuccessResult>()) return "";
  return failed_at ? "a trial failed: " + smallest : "RapidCheck gave up";
}

}  // namespace

std::string counterexample(Effort effort, const std::function<std::size_t(Choices&)>& trial) {
  std::size_t trials = 0;
  std::size_t comparisons = 0;
  std::string failure = shrunk_failure(effort.trials, [&](Choices& choices) {
    ++trials;
    comparisons += trial(choices);
  });
  if (std::getenv("CTC_TEST_COUNTS") != nullptr)
    fmt::print("counts: {} trials, {} comparisons\n", trials, comparisons);
  const std::size_t least =
      effort.least_comparisons * static_cast<std::size_t>(setting("CTC_TEST_SCALE", 1));
  return failure.empty() && comparisons < least
             ? fmt::format("only {} comparisons were made, of at least {}", comparisons, least)
             : failure;
}

void expect_same(const std::string& what, const std::string& actual, const std::string& expected,
                 const std::string& program) {
  if (actual == expected) return;
  throw std::runtime_error(
      fmt::format("{} gave\n{}\nand not\n{}\nfor\n{}", what, actual, expected, program));
}

}  // namespace ctc::testing
