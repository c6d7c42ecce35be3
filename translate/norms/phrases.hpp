// Short terms in the source's own words, for explanations and refusals.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "core/operators.hpp"
#include "kernel/norms/reasoner.hpp"

namespace ctc::translate {

class Phrases {
 public:
  /// With a reasoner, gauges are `length xs`, `count Node t`, `peak xs` and `floor xs`.
  explicit Phrases(const core::Program& program, const kernel::Reasoner* reasoner = nullptr)
      : program_(program), reasoner_(reasoner) {}

  /// From now on a parameter of `id` goes by the name that most of its body has for it.
  void name_parameters(core::DefinitionId id);

  /// From now on terms are as they would be written where `inner` is in `body`, so a variable that
  /// a clause has matched is its pattern.
  void go_to(core::TermId body, core::TermId inner);

  /// The guards on the way there that bear on `term`.
  [[nodiscard]] std::vector<std::string> guards_on(core::TermId term) const;

  /// What is too involved to be said in a line is `…`.
  [[nodiscard]] std::string of(core::TermId term,
                               core::Precedence wanted = core::Precedence::Term) const;

  [[nodiscard]] std::string name_of(core::VariableId variable) const;

 private:
  struct Guard {
    core::TermId test;
    bool holds;
  };

  /// A variable is a constructor on fields. For N that is 0, or the successor of one.
  struct Shape {
    std::uint32_t constructor;
    std::vector<core::VariableId> fields;
  };

  struct Phrase {
    std::string text;
    core::Precedence precedence = core::Precedence::Atom;
  };

  void pass(core::TermId term, core::TermId child);
  void add_guard(core::TermId test, bool holds);
  void add_variables(core::TermId term, std::set<core::VariableId>& variables) const;
  [[nodiscard]] std::string text_of(const Guard& guard) const;
  [[nodiscard]] Phrase phrase(core::TermId term) const;
  [[nodiscard]] Phrase phrase(core::VariableId variable) const;
  [[nodiscard]] std::optional<Phrase> as_successor(core::VariableId variable) const;
  [[nodiscard]] Phrase operation(core::Primitive primitive,
                                 const std::vector<core::TermId>& operands) const;
  [[nodiscard]] Phrase applied(std::string head, std::span<const core::TermId> arguments) const;
  [[nodiscard]] Phrase gauged(const kernel::Gauge& gauge, core::TermId data) const;
  [[nodiscard]] Phrase cases(const core::Case& form) const;
  [[nodiscard]] Phrase projection(const core::Case& form) const;
  [[nodiscard]] static Phrase constructed(core::Type type, std::uint32_t constructor,
                                          const std::vector<Phrase>& fields);
  [[nodiscard]] static std::string within(const Phrase& phrase, core::Precedence wanted);

  const core::Program& program_;
  const kernel::Reasoner* reasoner_;
  std::map<core::VariableId, std::string> names_;
  std::map<core::VariableId, core::TermId> lets_;
  std::map<core::VariableId, Shape> shapes_;
  std::vector<Guard> guards_;
};

}  // namespace ctc::translate
