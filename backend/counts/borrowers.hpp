// The copies of a module's functions that borrow some of their arguments, made as calls ask for
// them. A call can always fall back on a copy that borrows less, by taking references first.
#pragma once

#include <deque>
#include <map>
#include <utility>

#include "backend/ir/ir.hpp"

namespace ctc::backend {

class Borrowers {
 public:
  using Positions = std::vector<std::size_t>;

  /// Each of the models keeps its id for the copy that borrows nothing.
  Borrowers(ir::Module models, bool lends);

  /// The copy of `model` for a call that can lend the arguments at `lendable`. For a tail call
  /// the `caller` is given: a loop may pass to a copy of itself that borrows less, but never back.
  ir::FunctionId callee_for(ir::FunctionId model, Positions lendable,
                            std::optional<ir::FunctionId> caller);

  /// Has `next` give the copy, unless it has already.
  void need(ir::FunctionId copy);

  /// A copy that is needed, and has no body yet.
  std::optional<ir::FunctionId> next();

  [[nodiscard]] const ir::Function& model_of(ir::FunctionId copy) const {
    return models_[copies_[copy].model];
  }
  [[nodiscard]] ir::Function& function(ir::FunctionId copy) { return module_.functions[copy]; }
  [[nodiscard]] ir::Module module() && { return std::move(module_); }

 private:
  struct Copy {
    ir::FunctionId model{};
    bool is_needed = false;
  };

  ir::FunctionId add_copy(ir::FunctionId model, const Positions& borrowed);
  ir::FunctionId choose_copy(ir::FunctionId model, const Positions& lendable);

  Store<ir::FunctionId, ir::Function> models_;
  Store<ir::FunctionId, std::vector<ir::FunctionId>> copies_of_;
  Store<ir::FunctionId, Copy> copies_;
  std::map<std::pair<ir::FunctionId, Positions>, ir::FunctionId> chosen_;
  std::deque<ir::FunctionId> pending_;
  ir::Module module_;
  std::size_t room_ = 0;  ///< For more copies, in registers.
};

}  // namespace ctc::backend
