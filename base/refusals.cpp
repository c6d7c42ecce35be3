#include "base/refusals.hpp"

#include <fmt/format.h>

namespace ctc {

void Refusals::add(Error error) {
  std::vector<Error> further = std::exchange(error.further, {});
  const Location location = error.location;
  if (!is_full()) found_.try_emplace(location, std::move(error));
  for (Error& next : further) add(std::move(next));
}

void Refusals::stop_if_any() {
  if (found_.empty()) return;
  if (is_full()) {
    found_.rbegin()->second.notes.push_back({{}, fmt::format("stopping at {} errors", most)});
  }
  Error first = std::move(found_.extract(found_.begin()).mapped());
  for (auto& [location, error] : std::exchange(found_, {}))
    first.further.push_back(std::move(error));
  throw Error(std::move(first));
}

}  // namespace ctc
