#include "core/evaluator/evaluator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <memory>
#include <ranges>
#include <utility>

#include "base/visit.hpp"
#include "core/evaluator/arithmetic.hpp"
#include "core/evaluator/heap.hpp"

namespace ctc::core {
namespace {

using heap::NodeId;

/// What to do with the value being computed.
struct Frame {
  enum class Kind : std::uint8_t {
    Update,        ///< Remember it in `node`.
    Argument,      ///< Apply it to `node`.
    Branch,        ///< It is the scrutinee or counter of `term`, in the environment `node`.
    FirstOperand,  ///< It is the first operand of `term`, in the environment `node`.
    LastOperand,   ///< It is the second operand of `term`, whose first is `node`.
    Field,         ///< It is the next field of `term`, which is `Unfinished` in `node`.
    Measure,       ///< Find its size.
    AddSizes,      ///< It is a sum, to which the sizes of the field `node` and those before it go.
  };

  Kind kind;
  TermId term;
  NodeId node;
};

class Machine {
 public:
  Machine(Program program, const EvaluationLimits& limits, Observer observer)
      : program_(std::move(program)), limits_(limits), observer_(std::move(observer)) {
    for (const Definition& definition : program_.definitions) {
      const TermId term = program_.lambda(definition.parameters, definition.body);
      globals_.add(heap_.add(heap::Suspension{term, NodeId::Empty}));
    }
  }

  Evaluation run(std::span<const mpz_class> arguments) {
    const Type type = program_.definitions[program_.entry].type;
    std::vector<NodeId> values;
    for (const Type parameter : type.parameters())
      values.push_back(heap_.load(parameter, arguments));
    for (const NodeId value : std::views::reverse(values))
      stack_.push_back({Frame::Kind::Argument, {}, value});
    force(globals_[program_.entry]);
    std::uint64_t steps = 0;
    for (; !returning_ || !stack_.empty(); ++steps) {
      if (steps == limits_.steps) out_of_steps();
      if (heap_.is_due()) collect();
      returning_ ? resume() : reduce();
    }
    return {result(steps), steps, limbs_, std::max(most_bytes_, bytes())};
  }

 private:
  [[noreturn]] void out_of_steps() const {
    throw Error(Failure::Limit, {}, fmt::format("evaluation passed {} steps", limits_.steps));
  }

  [[noreturn]] void out_of_memory() const {
    throw Error(
        Failure::Limit, {},
        fmt::format("out of memory: the limit is {} bytes; --memory raises it", limits_.bytes));
  }

  /// Shared parts are written out each time, so the limits apply to that too.
  Datum result(std::uint64_t steps) {
    constexpr std::uint64_t least_item_bytes = 48;
    Datum datum;
    std::uint64_t written = 0;
    for (std::vector pending{node_}; !pending.empty();) {
      const NodeId id = pending.back();
      pending.pop_back();
      if (const auto* cell = std::get_if<heap::Cell>(&heap_[id])) {
        datum.emplace_back(cell->constructor);
        const std::vector<NodeId> fields = heap_.fields_of(*cell);
        pending.insert(pending.end(), fields.rbegin(), fields.rend());
      } else if (std::holds_alternative<heap::Closure>(heap_[id])) {
        datum.emplace_back();
      } else {
        datum.push_back(heap_.number(id, left_));
      }
      if (datum.size() == 1) continue;
      written += least_item_bytes + (mpz_size(datum.back().get_mpz_t()) * sizeof(mp_limb_t));
      if (datum.size() > limits_.steps - steps) out_of_steps();
      if (written > limits_.bytes) out_of_memory();
    }
    return datum;
  }

  void enter(TermId term, NodeId environment) {
    returning_ = false;
    term_ = term;
    node_ = environment;
  }

  void give(NodeId value) {
    returning_ = true;
    node_ = value;
  }

  void force(NodeId id) {
    const heap::Node node = heap_[id];
    if (const auto* suspension = std::get_if<heap::Suspension>(&node)) {
      await(id);
      enter(suspension->term, suspension->environment);
    } else if (const auto* recursion = std::get_if<heap::Recursion>(&node)) {
      await(id);
      stack_.push_back({Frame::Kind::Branch, recursion->term, recursion->environment});
      give(recursion->counter);
    } else {
      const auto* forward = std::get_if<heap::Forward>(&node);
      give(forward != nullptr ? forward->value : id);
    }
  }

  void await(NodeId id) { stack_.push_back({Frame::Kind::Update, {}, id}); }

  NodeId bind(VariableId variable, NodeId value, NodeId environment) {
    return heap_.add(heap::Link{variable, value, environment});
  }

  NodeId look_up(VariableId variable, NodeId environment) {
    for (;;) {
      const auto& link = std::get<heap::Link>(heap_[environment]);
      if (link.variable == variable) return link.value;
      environment = link.rest;
    }
  }

  NodeId delay(TermId term, NodeId environment) {
    const auto* local = program_.as<Local>(term);
    return local != nullptr ? look_up(local->variable, environment)
                            : heap_.add(heap::Suspension{term, environment});
  }

  /// One step on the current term.
  void reduce() {
    const NodeId environment = node_;
    const auto first = [&](TermId subterm, Frame::Kind then) {
      stack_.push_back({then, term_, environment});
      enter(subterm, environment);
    };
    by_cases(
        program_.terms[term_].form,
        [&](const Local& local) { force(look_up(local.variable, environment)); },
        [&](const Global& global) { force(globals_[global.definition]); },
        [&](const Numeral& numeral) { give(heap_.add_number(numeral.value)); },
        [&](const Operation& operation) {
          first(operation.operands[0], Frame::Kind::FirstOperand);
        },
        [&](const Apply& apply) {
          for (const TermId argument : std::views::reverse(apply.arguments)) {
            stack_.push_back({Frame::Kind::Argument, {}, delay(argument, environment)});
          }
          enter(apply.function, environment);
        },
        [&](const Lambda&) { give(heap_.add(heap::Closure{term_, environment})); },
        [&](const Let& let) {
          enter(let.body, bind(let.variable, delay(let.value, environment), environment));
        },
        [&](const Match& match) { first(match.scrutinee, Frame::Kind::Branch); },
        [&](const Rec& rec) { first(rec.counter, Frame::Kind::Branch); },
        [&](const Construct&) { construct(term_, {environment, NodeId::Empty, 0}); },
        [&](const Case& cases) { first(cases.scrutinee, Frame::Kind::Branch); },
        [&](const Fold& fold) { first(fold.scrutinee, Frame::Kind::Branch); },
        [&](const Size& size) { first(size.operand, Frame::Kind::Measure); });
  }

  /// One step on the current value.
  void resume() {
    const Frame frame = stack_.back();
    stack_.pop_back();
    switch (frame.kind) {
      case Frame::Kind::Update:
        heap_[frame.node] = std::holds_alternative<heap::Large>(heap_[node_])
                                ? heap::Node(heap::Forward{node_})
                                : heap_[node_];
        return;
      case Frame::Kind::Argument: {
        const auto closure = std::get<heap::Closure>(heap_[node_]);
        const Lambda& lambda = *program_.as<Lambda>(closure.lambda);
        return enter(lambda.body, bind(lambda.parameter, frame.node, closure.environment));
      }
      case Frame::Kind::Branch:
        return std::holds_alternative<heap::Cell>(heap_[node_]) ? take_arm(frame.term, frame.node)
                                                                : branch(frame.term, frame.node);
      case Frame::Kind::FirstOperand:
        return after_first_operand(frame.term, frame.node);
      case Frame::Kind::LastOperand:
        return give(operate(program_.as<Operation>(frame.term)->primitive, frame.node, node_));
      case Frame::Kind::Field: {
        const auto [environment, last, count] = std::get<heap::Unfinished>(heap_[frame.node]);
        return construct(frame.term, {environment, heap_.add(heap::Field{node_, last}), count + 1});
      }
      case Frame::Kind::Measure:
        return add_size(heap_.add_number(0), node_);
      case Frame::Kind::AddSizes: {
        const auto [value, earlier] = std::get<heap::Field>(heap_[frame.node]);
        if (earlier != NodeId::Empty) stack_.push_back({Frame::Kind::AddSizes, {}, earlier});
        return add_size(node_, value);
      }
    }
  }

  void construct(TermId term, const heap::Unfinished& so_far) {
    const Construct& form = *program_.as<Construct>(term);
    if (so_far.count == form.fields.size())
      return give(heap_.add(heap::Cell{form.constructor, so_far.last_field}));
    stack_.push_back({Frame::Kind::Field, term, heap_.add(so_far)});
    enter(form.fields[so_far.count], so_far.environment);
  }

  void add_size(NodeId sum, NodeId value) {
    if (std::holds_alternative<heap::Closure>(heap_[value])) return give(sum);
    const auto* cell = std::get_if<heap::Cell>(&heap_[value]);
    if (cell == nullptr) return give(operate(Primitive::Add, sum, value));
    if (cell->last_field != NodeId::Empty)
      stack_.push_back({Frame::Kind::AddSizes, {}, cell->last_field});
    give(operate(Primitive::Successor, sum, sum));
  }

  void take_arm(TermId term, NodeId outer) {
    const auto cell = std::get<heap::Cell>(heap_[node_]);
    const Form& form = program_.terms[term].form;
    const Arm& arm = arms_of(form)[cell.constructor];
    const std::vector<NodeId> fields = heap_.fields_of(cell);
    NodeId environment = outer;
    auto previous = arm.previous.begin();
    for (std::size_t index = 0; index < fields.size(); ++index) {
      environment = bind(arm.fields[index], fields[index], environment);
      if (previous == arm.previous.end() ||
          program_.type_of(arm.fields[index]) != program_.type_of(std::get<Fold>(form).scrutinee))
        continue;
      environment =
          bind(*previous++, heap_.add(heap::Recursion{term, outer, fields[index]}), environment);
    }
    enter(arm.body, environment);
  }

  bool is_zero(NodeId number) { return heap_.number(number, left_) == 0; }

  void branch(TermId term, NodeId environment) {
    if (observer_) observer_(term, heap_.number(node_, left_));
    const auto* match = program_.as<Match>(term);
    const auto* rec = program_.as<Rec>(term);
    if (is_zero(node_)) return enter(match != nullptr ? match->if_zero : rec->base, environment);
    const NodeId predecessor = operate(Primitive::Predecessor, node_, node_);
    if (match != nullptr) {
      return enter(match->if_successor, bind(match->predecessor, predecessor, environment));
    }
    const NodeId previous = heap_.add(heap::Recursion{term, environment, predecessor});
    enter(rec->step,
          bind(rec->previous, previous, bind(rec->predecessor, predecessor, environment)));
  }

  void after_first_operand(TermId term, NodeId environment) {
    const auto& [primitive, operands] = *program_.as<Operation>(term);
    const bool decided =
        is_connective(primitive) && is_zero(node_) == (primitive == Primitive::And);
    if (operands.size() == 1 || decided) return give(operate(primitive, node_, node_));
    stack_.push_back({Frame::Kind::LastOperand, term, node_});
    enter(operands[1], environment);
  }

  NodeId operate(Primitive primitive, NodeId left, NodeId right) {
    const mpz_class& first = heap_.number(left, left_);
    const mpz_class& second = heap_.number(right, right_);
    compute(primitive, first, second, result_, limits_.number_bits);
    limbs_ +=
        mpz_size(first.get_mpz_t()) + mpz_size(second.get_mpz_t()) + mpz_size(result_.get_mpz_t());
    return heap_.add_number(result_);
  }

  [[nodiscard]] std::uint64_t bytes() const {
    return heap_.bytes() + (stack_.size() * sizeof(Frame));
  }

  void collect() {
    most_bytes_ = std::max(most_bytes_, bytes());
    if (most_bytes_ > limits_.bytes) out_of_memory();
    heap_.mark(node_);
    for (const NodeId global : globals_) heap_.mark(global);
    for (const Frame& frame : stack_) heap_.mark(frame.node);
    heap_.sweep();
  }

  Program program_;
  EvaluationLimits limits_;
  Observer observer_;
  heap::Heap heap_;
  Store<DefinitionId, NodeId> globals_;
  std::deque<Frame> stack_;
  std::uint64_t limbs_ = 0;
  std::uint64_t most_bytes_ = 0;

  // Either `node_` is a value on its way back, or `term_` is to be reduced in the environment
  // `node_`.
  bool returning_ = false;
  TermId term_{};
  NodeId node_{};

  mpz_class left_;
  mpz_class right_;
  mpz_class result_;
};

}  // namespace

Evaluation evaluate(const Program& program, std::span<const mpz_class> arguments,
                    const EvaluationLimits& limits, const Observer& observer) {
  return Machine(program, limits, observer).run(arguments);
}

Evaluator evaluator_of(const Program& program, const EvaluationLimits& limits) {
  return [machine = std::make_shared<Machine>(program, limits, Observer())](
             std::span<const mpz_class> arguments) { return machine->run(arguments); };
}

}  // namespace ctc::core
