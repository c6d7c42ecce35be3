#include "backend/llvm/pieces.hpp"

#include <llvm/ADT/SetVector.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Module.h>

#include <algorithm>
#include <limits>

#include "backend/llvm/references.hpp"
#include "base/components.hpp"

namespace ctc::backend {
namespace {

// Each is a word of the linker's command.
constexpr std::size_t most_pieces_of_a_kind = 200;

// A cold instruction takes about this many times less time than one that is optimised.
constexpr std::size_t haste = 8;

// Below this, starting another code generator takes more time than it saves.
constexpr std::size_t least_hasty_piece = 100;

constexpr std::size_t largest_borrowed_function = 600;

class Cutter {
 public:
  Cutter(llvm::Module& module, std::size_t size) : size_(size) {
    for (llvm::GlobalObject& global : module.global_objects()) {
      if (global.isDeclaration()) continue;
      index_[&global] = static_cast<std::uint32_t>(nodes_.size());
      auto* function = llvm::dyn_cast<llvm::Function>(&global);
      nodes_.push_back(
          {&global, function, function != nullptr ? function->getInstructionCount() : 0});
    }
    for (const Node& node : nodes_) {
      std::vector<std::uint32_t>& targets = mentions_.emplace_back();
      for_each_reference(*node.global, [&](llvm::GlobalObject& global, llvm::Use&) {
        targets.push_back(index_.at(&global));
      });
    }
    groups_ = find_components(mentions_);
  }

  std::vector<Piece> cut(const llvm::GlobalVariable* late_table) && {
    for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
      const llvm::GlobalObject* global = nodes_[node].global;
      if (!global->hasLocalLinkage() && global != late_table) reach(node, Time::Early);
    }
    if (late_table != nullptr) reach(index_.at(late_table), Time::Late);
    for (const Time time : {Time::Early, Time::Late}) {
      const std::size_t first = pieces_.size();
      place_functions(time);
      place_variables(time, first);
    }
    for (std::size_t piece = 0; piece < pieces_.size(); ++piece) borrow_for(piece);
    for (std::size_t piece = 0; piece < pieces_.size(); ++piece) export_to(piece);
    return std::move(pieces_);
  }

 private:
  enum class Time : std::uint8_t { Never, Early, Late };
  static constexpr std::size_t nowhere = std::numeric_limits<std::size_t>::max();

  struct Node {
    llvm::GlobalObject* global = nullptr;
    llvm::Function* function = nullptr;  ///< Null for a variable.
    std::size_t size = 0;
    Time time = Time::Never;
    std::size_t piece = nowhere;
  };

  using Nodes = std::vector<std::uint32_t>;

  void reach(std::uint32_t root, Time time) {
    for (Nodes pending{root}; !pending.empty();) {
      const std::uint32_t node = pending.back();
      pending.pop_back();
      if (nodes_[node].time != Time::Never) continue;
      nodes_[node].time = time;
      pending.insert(pending.end(), mentions_[node].begin(), mentions_[node].end());
    }
  }

  [[nodiscard]] std::size_t size_of(const Nodes& nodes) const {
    std::size_t total = 0;
    for (const std::uint32_t node : nodes) total += nodes_[node].size;
    return total;
  }

  void place(std::uint32_t node, std::size_t piece) {
    nodes_[node].piece = piece;
    pieces_[piece].members.push_back(nodes_[node].global);
  }

  void place_functions(Time time) {
    Nodes careful;
    Nodes hasty;
    for (const Component& group : groups_.in_order) {
      for (const std::uint32_t node : group.nodes) {
        const llvm::Function* function = nodes_[node].function;
        if (function == nullptr || nodes_[node].time != time) continue;
        (function->hasOptNone() && !group.cyclic ? hasty : careful).push_back(node);
      }
    }
    if (!careful.empty() && size_of(hasty) < std::min(size_, least_hasty_piece)) {
      careful.insert(careful.end(), hasty.begin(), hasty.end());
      hasty.clear();
    }
    deal(careful, size_, {.members = {}, .borrowed = {}, .is_late = time == Time::Late});
    deal(hasty, size_ * haste,
         {.members = {}, .borrowed = {}, .is_late = time == Time::Late, .is_hasty = true});
  }

  /// Fills copies of `blank`, evenly.
  void deal(const Nodes& functions, std::size_t size, const Piece& blank) {
    const std::size_t total = size_of(functions);
    const std::size_t share =
        total / std::clamp<std::size_t>(total / size, 1, most_pieces_of_a_kind);
    std::size_t filled = 0;
    for (std::size_t position = 0; position < functions.size(); ++position) {
      const std::uint32_t node = functions[position];
      if (position == 0 ||
          filled >= (groups_.together(node, functions[position - 1]) ? 4 * share : share)) {
        pieces_.push_back(blank);
        filled = 0;
      }
      place(node, pieces_.size() - 1);
      filled += nodes_[node].size;
    }
  }

  /// A variable is nearest to hand in its own piece, so it goes with the first function to use it.
  void place_variables(Time time, std::size_t first_piece) {
    const auto is_waiting = [&](std::uint32_t node) {
      return nodes_[node].time == time && nodes_[node].piece == nowhere;
    };
    for (std::size_t piece = first_piece; piece < pieces_.size(); ++piece) {
      for (std::size_t member = 0; member < pieces_[piece].members.size(); ++member) {
        for (const std::uint32_t node : mentions_[index_.at(pieces_[piece].members[member])]) {
          if (is_waiting(node)) place(node, piece);
        }
      }
    }
    for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
      if (is_waiting(node)) place(node, first_piece);
    }
  }

  void borrow_for(std::size_t piece) {
    llvm::SetVector<llvm::Function*> callers;
    for (llvm::GlobalObject* member : pieces_[piece].members) {
      auto* function = llvm::dyn_cast<llvm::Function>(member);
      if (function != nullptr && !function->hasOptNone()) callers.insert(function);
    }
    std::size_t room = size_ + largest_borrowed_function;
    for (std::size_t next = 0; next < callers.size(); ++next) {
      for (llvm::Instruction& instruction : llvm::instructions(*callers[next])) {
        auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
        llvm::Function* callee = call != nullptr ? call->getCalledFunction() : nullptr;
        if (callee == nullptr || callee->isDeclaration() || call->isNoInline()) continue;
        const std::size_t size = nodes_[index_.at(callee)].size;
        if (size > std::min(room, largest_borrowed_function) || !callers.insert(callee)) continue;
        pieces_[piece].borrowed.push_back(callee);
        room -= size;
      }
    }
  }

  void export_to(std::size_t piece) {
    const auto export_mentions = [&](const llvm::GlobalObject* user) {
      for (const std::uint32_t node : mentions_[index_.at(user)]) {
        llvm::GlobalObject& global = *nodes_[node].global;
        if (nodes_[node].piece == piece || !global.hasLocalLinkage()) continue;
        // With a dot the name cannot be one of C's.
        if (nodes_[node].function == nullptr || !global.getName().contains('.'))
          global.setName("ctc." + global.getName().str());
        global.setLinkage(llvm::GlobalValue::ExternalLinkage);
        global.setVisibility(llvm::GlobalValue::HiddenVisibility);
      }
    };
    std::ranges::for_each(pieces_[piece].members, export_mentions);
    std::ranges::for_each(pieces_[piece].borrowed, export_mentions);
  }

  std::size_t size_;
  std::vector<Node> nodes_;
  llvm::DenseMap<const llvm::GlobalObject*, std::uint32_t> index_;
  Successors mentions_;
  Components groups_;
  std::vector<Piece> pieces_;
};

}  // namespace

std::vector<Piece> cut_into_pieces(llvm::Module& module, std::size_t size,
                                   const llvm::GlobalVariable* late_table) {
  return Cutter(module, size).cut(late_table);
}

}  // namespace ctc::backend
