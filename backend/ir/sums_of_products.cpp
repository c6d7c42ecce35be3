#include "backend/ir/sums_of_products.hpp"

#include <map>
#include <set>

namespace ctc::backend {
namespace {

using core::Primitive;

class ProductFuser {
 public:
  explicit ProductFuser(const ir::Function& function) : uses_(function.registers.size()) {
    const auto count = [&](const ir::Operand& operand) {
      if (operand.held() != nullptr) ++uses_[*operand.held()];
    };
    count(function.body.result);
    for_each_instruction(function.body, [&](const ir::Instruction& instruction) {
      std::ranges::for_each(instruction.operands, count);
      for (const ir::Block& branch : instruction.branches) count(branch.result);
    });
  }

  void fuse_in(ir::Block& block) {
    Sources sources;
    for (ir::Instruction& instruction : block.instructions) {
      for (ir::Block& branch : instruction.branches) fuse_in(branch);
      if (is(instruction, Primitive::Add)) fuse(instruction, sources);
      if (is(instruction, Primitive::Remainder)) fuse_remainder(instruction, sources);
      // Past anything else, the factors would be kept where only their product was.
      const bool is_arithmetic = instruction.opcode == ir::Opcode::Arithmetic ||
                                 instruction.opcode == ir::Opcode::SumOfProducts;
      if (!is_arithmetic && instruction.opcode != ir::Opcode::Force &&
          instruction.opcode != ir::Opcode::Constant)
        sources.clear();
      if (is_arithmetic && uses_[*instruction.result] == 1)
        sources[*instruction.result] = &instruction;
    }
    std::erase_if(block.instructions, [&](const ir::Instruction& instruction) {
      return instruction.result && absorbed_.contains(*instruction.result);
    });
  }

 private:
  /// The arithmetic just before, by its results that are used once.
  using Sources = std::map<ir::Register, const ir::Instruction*>;
  using Operands = std::vector<ir::Operand>;

  static bool is(const ir::Instruction& instruction, Primitive primitive) {
    return instruction.opcode == ir::Opcode::Arithmetic && instruction.primitive == primitive;
  }

  static const ir::Instruction* source_of(const ir::Operand& operand, const Sources& sources,
                                          Primitive primitive) {
    const auto found = operand.held() != nullptr ? sources.find(*operand.held()) : sources.end();
    return found != sources.end() && is(*found->second, primitive) ? found->second : nullptr;
  }

  Operands factors_of(const ir::Operand& summand, const Sources& sources) {
    const ir::Instruction* product = source_of(summand, sources, Primitive::Multiply);
    const ir::Instruction* sum = source_of(summand, sources, Primitive::Add);
    const bool is_double = sum != nullptr && sum->operands[0].value == sum->operands[1].value;
    if (product == nullptr && !is_double) return {summand, ir::small(1)};
    absorbed_.insert(*summand.held());
    return is_double ? Operands{sum->operands[0], ir::small(2)} : product->operands;
  }

  /// Of `p + q + q`, in any order.
  std::optional<Operands> with_repeated_summand(const Operands& summands, const Sources& sources) {
    for (const std::size_t side : {0U, 1U}) {
      const ir::Instruction* inner = source_of(summands[side], sources, Primitive::Add);
      for (const std::size_t repeated : {0U, 1U}) {
        if (inner == nullptr || inner->operands[repeated].value != summands[1 - side].value)
          continue;
        absorbed_.insert(*inner->result);
        return Operands{summands[1 - side], ir::small(2), inner->operands[1 - repeated],
                        ir::small(1)};
      }
    }
    return std::nullopt;
  }

  void fuse(ir::Instruction& sum, const Sources& sources) {
    const std::size_t before = absorbed_.size();
    std::optional<Operands> factors = with_repeated_summand(sum.operands, sources);
    if (!factors) {
      factors = factors_of(sum.operands[0], sources);
      for (const ir::Operand& factor : factors_of(sum.operands[1], sources))
        factors->push_back(factor);
    }
    if (absorbed_.size() == before) return;
    sum.opcode = ir::Opcode::SumOfProducts;
    sum.operands = *factors;
  }

  void fuse_remainder(ir::Instruction& remainder, const Sources& sources) {
    const ir::Register* dividend = remainder.operands.front().held();
    if (dividend == nullptr || !sources.contains(*dividend)) return;
    const ir::Instruction& source = *sources.at(*dividend);
    Operands parts = source.operands;
    if (is(source, Primitive::Multiply)) parts.insert(parts.end(), {ir::small(0), ir::small(1)});
    if (parts.size() != 4) return;
    if (parts[1].value == ir::small(1).value)
      std::rotate(parts.begin(), parts.begin() + 2, parts.end());
    if (parts[3].value != ir::small(1).value) return;
    parts[3] = remainder.operands.back();
    absorbed_.insert(*dividend);
    remainder.opcode = ir::Opcode::MultiplyModulo;
    remainder.operands = parts;
  }

  Store<ir::Register, std::size_t> uses_;
  std::set<ir::Register> absorbed_;
};

}  // namespace

void fuse_sums_of_products(ir::Function& function) {
  ProductFuser(function).fuse_in(function.body);
}

}  // namespace ctc::backend
