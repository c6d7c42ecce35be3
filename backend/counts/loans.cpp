#include "backend/counts/loans.hpp"

#include <utility>

#include "backend/counts/last_uses.hpp"

namespace ctc::backend {
namespace {

// Each branch has its own code to take cells apart, so a deep or wide pattern is released whole.
constexpr unsigned deepest_taken = 4;
constexpr std::size_t most_fields_taken = 12;

}  // namespace

void Loans::borrow(ir::Register held, std::optional<ir::Register> lender) {
  // What borrows from the caller has no end to be tied to.
  if (lender && is_lasting(*lender)) lender.reset();
  entries_[held] = {.lender = lender};
  if (lender) entries_.at(*lender).lent.push_back(held);
}

void Loans::open(const ir::Instruction& opening) {
  const ir::Register cell = *opening.operands.front().held();
  entries_.at(cell).opening = &opening;
  opening.for_each_result([&](ir::Register field) { borrow(field, cell); });
}

bool Loans::can_hand_over(ir::Register held) const {
  return entries_.at(held).is_owner && !entries_.at(held).is_pinned;
}

std::vector<ir::Register> Loans::borrowers_of(ir::Register lender) const {
  std::vector<ir::Register> borrowers = entries_.at(lender).lent;
  std::erase_if(borrowers, [&](ir::Register held) {
    const auto found = entries_.find(held);
    return found == entries_.end() || found->second.lender != lender;
  });
  return borrowers;
}

bool Loans::is_needed(ir::Register held) const {
  return !entries_.at(held).is_dead ||
         std::ranges::any_of(borrowers_of(held),
                             [&](ir::Register borrower) { return is_needed(borrower); });
}

void Loans::retire(ir::Register held, Instructions& out) {
  Entry& entry = entries_.at(held);
  entry.is_dead = true;
  if (entry.is_owner && (entry.is_pinned || is_needed(held))) {
    dead_owners_.insert(held);
  } else if (entry.is_owner) {
    give_up(held, 0, out);
  } else if (entry.lent.empty()) {
    entries_.erase(held);
  }
}

void Loans::make_owner(ir::Register held) {
  entries_.at(held).is_owner = true;
  entries_.at(held).lender.reset();
}

void Loans::retain(ir::Register held, Instructions& out) {
  out.push_back({.opcode = ir::Opcode::Retain, .operands = {{held}}});
  make_owner(held);
}

void Loans::retain_outliving(ir::Register lender, const Registers& dying, Instructions& out) {
  for (const ir::Register borrower : borrowers_of(lender)) {
    if (entries_.at(borrower).is_dead || dying.contains(borrower)) {
      retain_outliving(borrower, dying, out);
    } else {
      retain(borrower, out);
    }
  }
}

bool Loans::recall_from(ir::Register owner, Instructions& out) {
  const std::size_t before = out.size();
  retain_outliving(owner, {}, out);
  return out.size() > before;
}

void Loans::give_up(ir::Register owner, unsigned depth, Instructions& out) {
  const ir::Instruction* opening = entries_.at(owner).opening;
  if (opening == nullptr || depth >= deepest_taken || opening->fields.size() > most_fields_taken) {
    recall_from(owner, out);
    out.push_back(release_of(owner));
    return hand_over(owner);
  }
  ir::Instruction taking{.opcode = ir::Opcode::Take,
                         .operands = {{owner, true}},
                         .constructor = opening->constructor,
                         .type = opening->type};
  const std::vector<ir::Register> borrowers = borrowers_of(owner);
  std::vector<ir::Register> dead_heirs;
  for (const std::optional<ir::Register> field : opening->fields) {
    const bool inherits = field && std::ranges::count(borrowers, *field) > 0 && is_needed(*field);
    taking.operands.push_back(inherits ? ir::Operand{*field} : ir::small(0));
    if (inherits) make_owner(*field);
    if (inherits && entries_.at(*field).is_dead) dead_heirs.push_back(*field);
  }
  recall_from(owner, out);
  out.push_back(std::move(taking));
  hand_over(owner);
  for (const ir::Register heir : dead_heirs) give_up(heir, depth + 1, out);
}

void Loans::settle(Instructions& out) {
  for (const ir::Register owner : std::exchange(dead_owners_, {})) {
    if (entries_.at(owner).is_pinned) {
      dead_owners_.insert(owner);
    } else {
      give_up(owner, 0, out);
    }
  }
}

void Loans::separate_from(const Registers& dying, Instructions& out) {
  settle(out);
  for (const ir::Register held : dying) {
    if (can_hand_over(held)) retain_outliving(held, dying, out);
  }
}

Loans::Registers Loans::pin_lenders() {
  Registers pinned;
  for (auto& [held, entry] : entries_) {
    if (!entry.is_owner || entry.is_pinned || entry.lent.empty()) continue;
    entry.is_pinned = true;
    pinned.insert(held);
  }
  return pinned;
}

void Loans::unpin(const Registers& pinned) {
  for (const ir::Register held : pinned) entries_.at(held).is_pinned = false;
}

void Loans::keep_openings_of(const Loans& before) {
  std::erase_if(entries_,
                [&](const auto& entry) { return !before.entries_.contains(entry.first); });
  for (auto& [held, entry] : entries_) {
    entry.opening = before.entries_.at(held).opening;
    entry.lent = before.entries_.at(held).lent;
  }
}

}  // namespace ctc::backend
