// A shortcut is a second body for a loop, which skips its rounds, and the test for taking it.
//
// This file has what all shortcuts share while they are written: their parameters, the number of
// rounds, and what may be computed without the risk that the loop would not have.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <vector>

#include "backend/recurrences/far_paths.hpp"
#include "backend/recurrences/known_arguments.hpp"
#include "backend/recurrences/powering.hpp"

namespace ctc::backend {

/// A loop, with the numerals that choose among its cases where each of its own calls gives one.
struct LoopInstance {
  core::DefinitionId id;
  std::vector<std::optional<mpz_class>> selectors;

  friend bool operator<(const LoopInstance& left, const LoopInstance& right) {
    return left.id != right.id ? left.id < right.id : left.selectors < right.selectors;
  }
};

/// The numbers in a term of a flat type, each named in `bindings`.
[[nodiscard]] std::vector<core::TermId> taken_apart(core::Program& program, core::TermId value,
                                                    std::vector<core::Binding>& bindings);

/// The term of a flat type whose numbers `next` gives in order.
[[nodiscard]] core::TermId put_together(core::Program& program, core::Type type,
                                        const std::function<core::TermId()>& next);

/// Its functions throw `TooComplex` where they fail.
class Shortcut {
 public:
  Shortcut(SummarisedProgram& program, Powering& routines, const KnownArguments& known,
           const LoopInstance& instance);

  /// The loop's far path, from its arguments.
  [[nodiscard]] FarPath first_path();

  /// Adds a guard to the test, after the others, and so limits the number of rounds.
  void require(const Guard& guard);

  /// Ends the guards. From here on they are known to hold, and `rounds` has its value.
  void count_rounds(const std::set<AtomId>& tests_need);

  /// Adds to the test that a formula is above 0. It has no say in the number of rounds.
  void require_positive(const Polynomial& formula);

  /// Whether the atoms of a formula cost little, once those in `needs` have been computed.
  [[nodiscard]] bool can_afford(const Polynomial& formula,
                                const std::set<AtomId>& needs = {}) const;
  void afford(const std::set<AtomId>& needs) { affordable_.insert(needs.begin(), needs.end()); }

  /// A variable or a numeral for a formula, that needs no more than its value does.
  core::TermId written(const Polynomial& formula);

  /// The same for one whose atoms will be needed whenever it is.
  core::TermId written_strictly(const Polynomial& formula);

  core::TermId named(core::TermId term) { return source.program.named(term, bindings); }

  /// These stand for a term.
  AtomId variable_for(core::TermId term);
  Polynomial formula_for(core::TermId term);

  [[nodiscard]] const std::vector<Guard>& guards() const { return guards_; }

  /// Not 0 if the shortcut may be taken, and skips `least_rounds` or more.
  [[nodiscard]] core::TermId test(std::size_t least_rounds);

  /// `result` under all that has been named.
  [[nodiscard]] core::TermId body(core::TermId result);

  SummarisedProgram& source;
  Powering& powering;
  core::DefinitionId loop;
  std::vector<core::VariableId> parameters;
  std::vector<Traced> arguments;  ///< The parameters, as unknowns.
  AtomId rounds{};
  std::vector<core::Binding> bindings;

  /// What the shortcut has come to.
  struct Measure {
    std::size_t order = 0;
    std::size_t least_rounds = 0;
    std::size_t paying_rounds = 0;  ///< In which the loop would have done as much work.
    bool has_modulus = false;
    bool loop_is_tree = false;  ///< It calls itself more than once in a round.
  } measure;

 private:
  core::TermId term_for(const Polynomial& formula, const std::set<AtomId>& needed);

  core::VariableId rounds_variable_;
  std::set<AtomId> at_hand_;
  std::set<AtomId> affordable_;
  std::vector<Guard> guards_;
  Polynomials positive_;
  std::size_t bindings_for_test_ = 0;
};

}  // namespace ctc::backend
