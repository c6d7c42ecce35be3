// Collects independent refusals, so that one run reports them all.
#pragma once

#include <cstddef>
#include <map>
#include <utility>

#include "base/error.hpp"

namespace ctc {

class Refusals {
 public:
  static constexpr std::size_t most = 20;

  /// Runs `work`, unless `most` are held already, and keeps its refusal. Returns whether it ran to
  /// its end. Any other failure passes through.
  template <class Work>
  bool attempt(const Work& work) {
    if (is_full()) return false;
    try {
      work();
      return true;
    } catch (Error& error) {
      if (error.failure != Failure::Refused) throw;
      add(std::move(error));
      return false;
    }
  }

  /// A place has one error at most: the copies of a schema would repeat it.
  void add(Error error);

  [[nodiscard]] bool is_full() const { return found_.size() >= most; }

  /// Throws the refusals as one error, in the order of the source, and forgets them.
  void stop_if_any();

 private:
  std::map<Location, Error> found_;
};

}  // namespace ctc
