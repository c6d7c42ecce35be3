#include "kernel/values.hpp"

#include <algorithm>
#include <ranges>

namespace ctc::kernel {

using core::Primitive;

std::size_t Values::Hash::operator()(const Node& node) const {
  constexpr std::size_t odd = 0x9E3779B97F4A7C15U;
  const std::size_t parts = (std::size_t{index_of(node.first)} << 32U) | index_of(node.second);
  return (((parts * odd) + node.number.get_ui()) * odd) + static_cast<std::size_t>(node.kind);
}

ValueId Values::make(Kind kind, ValueId first, ValueId second, mpz_class number) {
  const auto [known, is_new] = ids_.try_emplace({kind, first, second, std::move(number)});
  if (is_new) known->second = nodes_.add(known->first);
  return known->second;
}

std::pair<ValueId, mpz_class> Values::split(ValueId number) {
  const Node& node = nodes_[number];
  if (node.kind == Kind::Numeral) return {numeral(0), node.number};
  return node.kind == Kind::Offset ? std::pair{node.first, node.number}
                                   : std::pair{number, mpz_class(0)};
}

ValueId Values::shifted(ValueId number, const mpz_class& by) {
  auto [base, offset] = split(number);
  offset += by;
  if (nodes_[base].kind == Kind::Numeral) return numeral(offset);
  return offset == 0 ? base : make(Kind::Offset, base, {}, offset);
}

ValueId Values::list(std::span<const ValueId> items) {
  ValueId rest = numeral(0);
  for (const ValueId item : std::views::reverse(items)) rest = make(Kind::Pair, item, rest);
  return rest;
}

std::vector<ValueId> Values::items_of(ValueId list) const {
  std::vector<ValueId> items;
  for (; nodes_[list].kind == Kind::Pair; list = nodes_[list].second)
    items.push_back(nodes_[list].first);
  return items;
}

ValueId Values::construct(core::Type type, std::uint32_t constructor,
                          std::span<const ValueId> fields) {
  const ValueId of_type = numeral(types_.try_emplace(type, types_.size()).first->second);
  const ValueId data =
      make(Kind::Construct, make(Kind::Constructor, of_type, {}, constructor), list(fields));
  const auto is_literal = [&](ValueId field) {
    return nodes_[field].kind == Kind::Numeral || literals_.contains(field);
  };
  if (std::ranges::all_of(fields, is_literal)) literals_.insert(data);
  return data;
}

ValueId Values::settled_data(ValueId data) {
  if (literals_.contains(data)) return data;
  if (const auto known = settled_.find(data); known != settled_.end()) return known->second;
  std::vector<ValueId> fields = items_of(nodes_[data].second);
  for (ValueId& field : fields) field = settled(field);
  return settled_[data] = make(Kind::Construct, nodes_[data].first, list(fields));
}

std::optional<Values::ZeroTest> Values::as_zero_test(ValueId number) {
  const Node& test = nodes_[number];
  if (test.kind != Kind::Operation) return std::nullopt;
  const ValueId zero = numeral(0);
  const auto is = [&](Primitive primitive) {
    return test.number == static_cast<unsigned>(primitive);
  };
  const bool is_symmetric = is(Primitive::Equal) || is(Primitive::NotEqual);
  if ((is_symmetric || is(Primitive::Greater)) && test.second == zero)
    return ZeroTest{test.first, is(Primitive::Equal)};
  if ((is_symmetric || is(Primitive::Less)) && test.first == zero)
    return ZeroTest{test.second, is(Primitive::Equal)};
  return std::nullopt;
}

/// The value with all that the branch has matched put in.
ValueId Values::settled(ValueId value) {
  if (const auto known = matched_.find(value); known != matched_.end()) value = known->second;
  const Node& node = nodes_[value];
  if (node.kind == Kind::Construct) return settled_data(value);
  if (const auto test = as_zero_test(node.kind == Kind::Offset ? node.first : value)) {
    const ValueId subject = settled(test->subject);
    const bool is_zero = subject == numeral(0);
    if (!is_zero && least_of(subject) <= 0) return value;
    return numeral(split(value).second + (is_zero == test->holds_at_zero ? 1 : 0));
  }
  const auto known = bounds_.find(node.kind == Kind::Offset ? node.first : value);
  return known != bounds_.end() && known->second.is_exact ? numeral(least_of(value)) : value;
}

mpz_class Values::least_of(ValueId number) {
  const auto [base, offset] = split(number);
  const auto known = bounds_.find(base);
  return known != bounds_.end() ? mpz_class(known->second.least + offset) : offset;
}

ValueId Values::operation(Primitive primitive, std::span<const ValueId> operands) {
  const ValueId left = settled(operands.front());
  const ValueId right = operands.size() == 1 ? numeral(1) : settled(operands.back());
  const bool adds = primitive == Primitive::Successor || primitive == Primitive::Add;
  const bool subtracts = primitive == Primitive::Predecessor || primitive == Primitive::Subtract;
  if (nodes_[right].kind == Kind::Numeral) {
    const mpz_class& amount = nodes_[right].number;
    if (adds) return shifted(left, amount);
    if (subtracts && least_of(left) >= amount) return shifted(left, -amount);
  }
  if (adds && nodes_[left].kind == Kind::Numeral) return shifted(right, nodes_[left].number);
  return make(Kind::Operation, left, right, static_cast<unsigned>(primitive));
}

ValueId Values::apply(ValueId function, std::span<const ValueId> arguments) {
  for (const ValueId argument : arguments)
    function = make(Kind::Apply, function, settled(argument));
  return function;
}

ValueId Values::lambda(const std::function<ValueId(ValueId)>& body) {
  const ValueId inside = settled(body(make(Kind::Bound, {}, {}, ++depth_)));
  return make(Kind::Lambda, inside, {}, depth_--);
}

ValueId Values::lambdas(std::vector<ValueId> given, std::size_t count,
                        const std::function<ValueId(const std::vector<ValueId>&)>& body) {
  if (count == 0) return settled(body(given));
  return lambda([&](ValueId more) {
    given.push_back(more);
    return lambdas(std::move(given), count - 1, body);
  });
}

ValueId Values::rec(ValueId counter, ValueId base,
                    const std::function<ValueId(ValueId, ValueId)>& step) {
  const ValueId function = lambda([&](ValueId predecessor) {
    return lambda([&](ValueId previous) { return step(predecessor, previous); });
  });
  return make(Kind::Rec, settled(counter), make(Kind::Pair, settled(base), function));
}

ValueId Values::assuming(ValueId number, bool is_zero, const std::function<ValueId()>& branch) {
  const auto [base, offset] = split(number);
  const Bounds outer = std::exchange(bounds_[base], {(is_zero ? 0 : 1) - offset, is_zero});
  settled_ = {};
  const ValueId value = settled(branch());
  bounds_[base] = outer;
  settled_ = {};
  return value;
}

ValueId Values::cond(ValueId number, const std::function<ValueId()>& if_zero,
                     const std::function<ValueId(ValueId)>& if_successor) {
  number = settled(number);
  const ValueId zero = numeral(0);
  // A test against zero is a match on what it tests.
  if (const auto test = as_zero_test(number)) {
    const auto if_true = [&] { return if_successor(zero); };
    return test->holds_at_zero ? cond(test->subject, if_true, [&](ValueId) { return if_zero(); })
                               : cond(test->subject, if_zero, [&](ValueId) { return if_true(); });
  }
  const auto otherwise = [&] { return if_successor(shifted(number, -1)); };
  if (number == zero) return if_zero();
  if (least_of(number) > 0) return otherwise();
  const ValueId first = assuming(number, true, if_zero);
  return make(Kind::Cond, number, make(Kind::Pair, first, assuming(number, false, otherwise)));
}

ValueId Values::cases(core::Type type, ValueId data, const Arms& arms) {
  data = settled(data);
  if (const Node& node = nodes_[data]; node.kind == Kind::Construct)
    return arms(nodes_[node.first].number.get_ui(), items_of(node.second));
  std::vector<ValueId> results;
  for (std::uint32_t constructor = 0; constructor < type.constructors().size(); ++constructor) {
    std::vector<ValueId> fields;
    while (fields.size() < type.constructors()[constructor].fields.size())
      fields.push_back(make(Kind::Field, data, {}, fields.size()));
    matched_[data] = construct(type, constructor, fields);
    settled_ = {};
    results.push_back(settled(arms(constructor, fields)));
  }
  matched_.erase(data);
  settled_ = {};
  return make(Kind::Case, data, list(results));
}

ValueId Values::fold(core::Type type, ValueId data, const Arms& arms) {
  std::vector<ValueId> steps;
  for (std::size_t constructor = 0; constructor < type.constructors().size(); ++constructor) {
    const std::size_t count =
        type.constructors()[constructor].fields.size() + recursive_fields(type, constructor).size();
    steps.push_back(lambdas(
        {}, count, [&](const std::vector<ValueId>& bound) { return arms(constructor, bound); }));
  }
  return make(Kind::Fold, settled(data), list(steps));
}

}  // namespace ctc::kernel
