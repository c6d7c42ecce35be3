#include "backend/cells/unboxing.hpp"

#include <map>
#include <utility>

#include "backend/ir/module_graph.hpp"

namespace ctc::backend {
namespace {

using ir::FunctionId;
using ir::Opcode;
using ir::Operand;
using ir::Register;

constexpr std::size_t most_fields_unboxed = 8;

// LLVM returns a longer result through memory, and a tail call then cannot be a jump.
constexpr std::size_t most_fields_through_jumps = 3;

const std::vector<core::Type>& fields_of(core::Type product) {
  return product.constructors().front().fields;
}

bool can_be_unboxed(ir::Holding holding) {
  return !holding.is_lazy && is_small_product(holding.type);
}

/// What a function is to take and give unboxed.
struct Shape {
  std::vector<bool> parameters;
  bool result = false;
};

using Shapes = Store<FunctionId, Shape>;

/// A parameter stays boxed if it is stored, or passed to one that is: a loop would box it anew in
/// each round.
void box_stored_parameters(const ir::Module& module, Shapes& shapes) {
  using Parameter = std::pair<FunctionId, std::size_t>;
  std::map<Parameter, std::vector<Parameter>> sources;
  std::vector<Parameter> stored;
  for (const FunctionId id : module.functions.ids()) {
    const ir::Function& function = module.functions[id];
    for_each_instruction(function.body, [&](const ir::Instruction& use) {
      if (use.opcode == Opcode::Case || use.opcode == Opcode::Open) return;
      for (std::size_t index = 0; index < use.operands.size(); ++index) {
        const Operand& operand = use.operands[index];
        if (!function.holding_of(operand).is_boxed_data()) continue;
        const auto found = std::ranges::find(function.parameters, *operand.held());
        if (found == function.parameters.end()) continue;
        const bool is_passed_on =
            use.opcode == Opcode::Call && shapes[use.function].parameters[index];
        (is_passed_on ? sources[{use.function, index}] : stored)
            .emplace_back(id, found - function.parameters.begin());
      }
    });
  }
  while (!stored.empty()) {
    const auto [id, position] = stored.back();
    stored.pop_back();
    shapes[id].parameters[position] = false;
    if (const auto node = sources.extract({id, position}))
      stored.insert(stored.end(), node.mapped().begin(), node.mapped().end());
  }
}

/// Tells which registers would, on some path, be boxed for their own sake.
class FreshProducts {
 public:
  FreshProducts(const ir::Function& function, const Shape& shape, const Shapes& shapes)
      : shapes_(shapes), is_fresh_(function.registers.size()) {
    for (std::size_t index = 0; index < shape.parameters.size(); ++index)
      is_fresh_[function.parameters[index]] = shape.parameters[index];
    scan(function.body);
  }

  [[nodiscard]] bool has(const Operand& operand) const {
    return operand.held() != nullptr && is_fresh_[*operand.held()];
  }

 private:
  void scan(const ir::Block& block) {
    for (const ir::Instruction& instruction : block.instructions) {
      bool is_fresh = instruction.opcode == Opcode::Construct ||
                      (instruction.opcode == Opcode::Call && shapes_[instruction.function].result);
      for (const ir::Block& branch : instruction.branches) {
        scan(branch);
        is_fresh = is_fresh || has(branch.result);
      }
      if (instruction.result) is_fresh_[*instruction.result] = is_fresh;
    }
  }

  const Shapes& shapes_;
  Store<Register, bool> is_fresh_;
};

Shapes choose_shapes(const ir::Module& module, std::span<const FunctionId> called_from_outside) {
  const ModuleGraph graph(module);
  std::vector<bool> may_change;
  for (const ir::Function& function : module.functions) {
    may_change.push_back(function.kind == ir::Function::Kind::Definition &&
                         !function.parameters.empty());
  }
  may_change.resize(graph.tail_groups().of_node.size());
  for (const FunctionId id : called_from_outside) may_change[index_of(id)] = false;

  Shapes shapes(module.functions.size());
  for (const FunctionId id : module.functions.ids()) {
    const ir::Function& function = module.functions[id];
    for (const Register held : function.parameters) {
      shapes[id].parameters.push_back(may_change[index_of(id)] &&
                                      can_be_unboxed(function.registers[held]));
    }
  }
  box_stored_parameters(module, shapes);

  // The members of a loop of tail calls must agree, or it would take stack.
  for (const Component& loop : graph.tail_groups().in_order) {
    const auto can_unbox = [&](std::uint32_t node) {
      if (!may_change[node]) return false;
      const ir::Function& function = module.functions[FunctionId{node}];
      const ir::Holding result = function.holding_of(function.body.result);
      return !function.leaves_holes && can_be_unboxed(result) &&
             (loop.nodes.size() == 1 || fields_of(result.type).size() <= most_fields_through_jumps);
    };
    const auto gains = [&](std::uint32_t node) {
      const ir::Function& function = module.functions[FunctionId{node}];
      return FreshProducts(function, shapes[FunctionId{node}], shapes).has(function.body.result);
    };
    if (!std::ranges::all_of(loop.nodes, can_unbox) || std::ranges::none_of(loop.nodes, gains))
      continue;
    for (const std::uint32_t node : loop.nodes) shapes[FunctionId{node}].result = true;
  }
  return shapes;
}

class Reshaper {
 public:
  Reshaper(ir::Function& function, const Shape& shape, const Shapes& shapes)
      : function_(function), shape_(shape), shapes_(shapes), fresh_(function, shape, shapes) {}

  void run() {
    Instructions start;
    std::vector<Register> parameters;
    for (std::size_t index = 0; index < shape_.parameters.size(); ++index) {
      const Register parameter = function_.parameters[index];
      if (!shape_.parameters[index]) {
        parameters.push_back(parameter);
        continue;
      }
      const std::vector<Operand> fields = new_fields(function_.registers[parameter].type);
      for (const Operand& field : fields) parameters.push_back(*field.held());
      start.push_back(boxing(fields, parameter));
    }
    function_.is_reshaped = shape_.result || !start.empty();
    function_.parameters = std::move(parameters);
    rewrite(function_.body, shape_.result, std::move(start));
  }

 private:
  using Instructions = std::vector<ir::Instruction>;

  std::vector<Operand> new_fields(core::Type product) {
    std::vector<Operand> fields;
    for (const core::Type field : fields_of(product))
      fields.push_back({function_.registers.add({field})});
    return fields;
  }

  Register new_unboxed(core::Type product) {
    return function_.registers.add({.type = product, .is_unboxed = true});
  }

  [[nodiscard]] ir::Instruction boxing(std::vector<Operand> fields, Register product) const {
    return {.opcode = Opcode::Construct,
            .operands = std::move(fields),
            .type = function_.registers[product].type,
            .result = product};
  }

  /// By an `Open` or an `Unpack`.
  std::vector<Operand> taken_apart(Opcode opcode, Operand product, Instructions& out) {
    const core::Type type = function_.holding_of(product).type;
    std::vector<Operand> fields = new_fields(type);
    out.push_back({.opcode = opcode, .operands = {product}, .type = type});
    for (const Operand& field : fields) out.back().fields.emplace_back(*field.held());
    return fields;
  }

  void spread_arguments(ir::Instruction& call, Instructions& out) {
    const std::vector<Operand> given = std::exchange(call.operands, {});
    for (std::size_t index = 0; index < given.size(); ++index) {
      const std::vector<Operand> parts = shapes_[call.function].parameters[index]
                                             ? taken_apart(Opcode::Open, given[index], out)
                                             : std::vector{given[index]};
      call.operands.insert(call.operands.end(), parts.begin(), parts.end());
    }
  }

  void rewrite(ir::Block& block, bool gives_unboxed, Instructions out = {}) {
    const ir::Instruction* tail = block.tail();
    for (ir::Instruction& instruction : block.instructions) {
      const bool is_tail = &instruction == tail;
      bool is_unboxed = false;
      if (instruction.opcode == Opcode::Call) {
        spread_arguments(instruction, out);
        is_unboxed = shapes_[instruction.function].result;
      } else if (!instruction.branches.empty()) {
        is_unboxed = is_tail ? gives_unboxed
                             : fresh_.has({*instruction.result}) &&
                                   can_be_unboxed(function_.registers[*instruction.result]);
        for (ir::Block& branch : instruction.branches) rewrite(branch, is_unboxed);
      }
      out.push_back(std::move(instruction));
      if (!is_unboxed) continue;
      const Register boxed = *out.back().result;
      const Operand unboxed{
          out.back().result.emplace(new_unboxed(function_.registers[boxed].type))};
      if (is_tail && gives_unboxed) {
        block.result = unboxed;
      } else {
        out.push_back(boxing(taken_apart(Opcode::Unpack, unboxed, out), boxed));
      }
    }
    if (const ir::Holding result = function_.holding_of(block.result);
        gives_unboxed && !result.is_unboxed) {
      out.push_back({.opcode = Opcode::Pack,
                     .operands = taken_apart(Opcode::Open, block.result, out),
                     .type = result.type,
                     .result = new_unboxed(result.type)});
      block.result = {*out.back().result};
    }
    block.instructions = std::move(out);
  }

  ir::Function& function_;
  const Shape& shape_;
  const Shapes& shapes_;
  FreshProducts fresh_;
};

}  // namespace

bool is_small_product(core::Type type) {
  if (!type.is_data() || type.constructors().size() != 1) return false;
  const std::size_t count = fields_of(type).size();
  const auto holds_it = [&](core::Type field) {
    return field.is_data() && std::ranges::count(data_held_by(field), type) > 0;
  };
  return count > 0 && count <= most_fields_unboxed &&
         (type.is_tuple() || std::ranges::none_of(fields_of(type), holds_it));
}

void unbox_products(ir::Module& module, std::span<const FunctionId> called_from_outside) {
  const Shapes shapes = choose_shapes(module, called_from_outside);
  for (const FunctionId id : module.functions.ids())
    Reshaper(module.functions[id], shapes[id], shapes).run();
}

}  // namespace ctc::backend
