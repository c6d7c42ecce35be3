// Random well-typed terms and patterns over data.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "support/random_types.hpp"

namespace ctc::testing {

class DataTerms {
 public:
  /// An atom that terms may use.
  struct Known {
    std::string text;
    core::Type type;
  };

  using Environment = std::vector<Known>;

  struct Pattern {
    std::string text;   ///< As an atom. It is also the term that rebuilds the value.
    Environment bound;  ///< All of it is smaller than the value, unless `text` is a variable.
  };

  DataTerms(Choices& choices, RandomTypes types) : choices_(choices), types_(std::move(types)) {}

  [[nodiscard]] core::Type data_type() { return types_.data[choices_.below(types_.data.size())]; }
  [[nodiscard]] core::Type any_type();
  [[nodiscard]] Known fresh(core::Type type) { return {"v" + std::to_string(++names_), type}; }

  /// As an atom.
  std::string term(core::Type type, const Environment& known, unsigned depth);

  /// Fields are variables, or with `depth` above 0 perhaps patterns.
  Pattern pattern(core::Type type, std::size_t constructor, unsigned depth);

  /// A number that depends on most of `value`, an atom.
  std::string digest(const Known& value, unsigned depth = 3);

  /// A value of some size, which depends on the number `seed`, an atom.
  std::string sample(core::Type type, const std::string& seed, unsigned depth = 2);

  /// The declarations, and the definitions that digests and samples have needed.
  [[nodiscard]] std::string preamble() const { return types_.declarations + support_; }

 private:
  std::string use(core::Type type, const Environment& known, unsigned depth);
  std::string introduction(core::Type type, const Environment& known, unsigned depth);
  std::string number(const Environment& known, unsigned depth);
  std::string binding(core::Type type, Environment known, unsigned depth);
  std::string match(core::Type type, const Environment& known, unsigned depth);
  std::string fold(core::Type type, const Environment& known, unsigned depth);
  std::string on_lists(core::Type type, const Environment& known, unsigned depth);
  Known subject(const Environment& known, unsigned depth);
  std::string digest_of_arm(core::Type type, std::size_t constructor, unsigned depth);

  Choices& choices_;
  RandomTypes types_;
  unsigned names_ = 0;
  std::string support_;
  std::map<std::pair<core::Type, unsigned>, std::string> digests_;
  std::map<std::pair<core::Type, unsigned>, std::string> samples_;
};

}  // namespace ctc::testing
