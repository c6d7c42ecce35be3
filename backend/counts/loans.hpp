// What holds each value alive at one point of a function, while references are being placed.
//
// A register owns a reference, or borrows: from the cell or thunk that it came out of, or from the
// caller. An owner may die while it still lends. It is then given up by `settle`, and a cell hands
// its references down to the fields that are still needed.
#pragma once

#include <map>
#include <set>

#include "backend/ir/ir.hpp"

namespace ctc::backend {

class Loans {
 public:
  using Instructions = std::vector<ir::Instruction>;
  using Registers = std::set<ir::Register>;

  void own(ir::Register held) { entries_[held] = {.is_owner = true}; }

  /// With no `lender` it outlives the function.
  void borrow(ir::Register held, std::optional<ir::Register> lender = {});

  /// The instruction must outlive the loans.
  void open(const ir::Instruction& opening);

  [[nodiscard]] bool is_lasting(ir::Register held) const {
    return !entries_.at(held).is_owner && !entries_.at(held).lender;
  }

  /// Whether a last use of it can hand a reference over.
  [[nodiscard]] bool can_hand_over(ir::Register held) const;

  /// Notes that the register is not used again.
  void retire(ir::Register held, Instructions& out);

  /// Gives a reference to each live borrower of an owner that is about to be handed over. Says
  /// whether there was any.
  bool recall_from(ir::Register owner, Instructions& out);
  void hand_over(ir::Register owner) { entries_.erase(owner); }

  /// Gives up the owners that have died.
  void settle(Instructions& out);

  /// Before branches that join again, in which the registers `dying` die. Either makes sure that
  /// each branch leaves the others as it found them.
  void separate_from(const Registers& dying, Instructions& out);
  [[nodiscard]] Registers pin_lenders();

  void unpin(const Registers& pinned);

  /// After a branch, forgets what it alone has opened.
  void keep_openings_of(const Loans& before);

 private:
  struct Entry {
    bool is_owner = false;
    bool is_dead = false;
    bool is_pinned = false;  ///< It stays as it is, even if it dies.
    std::optional<ir::Register> lender{};
    std::vector<ir::Register> lent{};  ///< Some may have stopped borrowing.
    const ir::Instruction* opening = nullptr;
  };

  [[nodiscard]] std::vector<ir::Register> borrowers_of(ir::Register lender) const;
  [[nodiscard]] bool is_needed(ir::Register held) const;
  void make_owner(ir::Register held);
  void retain(ir::Register held, Instructions& out);
  void retain_outliving(ir::Register lender, const Registers& dying, Instructions& out);
  void give_up(ir::Register owner, unsigned depth, Instructions& out);

  std::map<ir::Register, Entry> entries_;
  Registers dead_owners_;
};

}  // namespace ctc::backend
