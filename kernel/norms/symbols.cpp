#include "kernel/norms/symbols.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace ctc::kernel {

using core::Primitive;
using core::Type;

void Symbols::use(const Gauge& gauge) {
  if (gauge.is_extreme() && gauge.type != Type::list({}))
    throw std::logic_error("only a list of numbers has extremes");
  in_use_[gauge.type].insert(gauge);
  // A floor is told by way of the length.
  if (gauge.kind == Gauge::Kind::Floor) use({Gauge::Kind::Count, gauge.type, core::cons});
}

std::vector<Gauge> Symbols::gauges_of(Type type) {
  if (!held_.contains(type)) held_[type] = data_held_by(type);
  std::vector<Gauge> gauges{Gauge()};
  for (const Type part : held_[type]) {
    for (const Gauge& gauge : in_use_[part]) {
      if (!gauge.is_extreme() || part == type) gauges.push_back(gauge);
    }
  }
  return gauges;
}

SymbolId Symbols::unknown(Type type) {
  budget_.spend();
  if (type.is_function()) return symbols_.add({type});
  if (type.is_number()) return number(facts.new_atom());
  if (type.constructors().size() == 1) {
    SymbolList fields;
    for (const Type field : type.constructors().front().fields) fields.push_back(unknown(field));
    return constructed(type, 0, fields);
  }
  Symbol data{type, facts.new_atom()};
  for (const Gauge& gauge : gauges_of(type))
    data.amounts[gauge] = facts.new_atom() + (gauge.kind == Gauge::Kind::Size ? 1 : 0);
  return symbols_.add(std::move(data));
}

Polynomial Symbols::amount(SymbolId id, const Gauge& gauge) {
  const Symbol& symbol = symbols_[id];
  if (symbol.type.is_number()) return gauge.kind == Gauge::Kind::Size ? symbol.value : 0;
  if (symbol.type.is_function()) return 0;
  if (const auto found = symbol.amounts.find(gauge); found != symbol.amounts.end())
    return found->second;
  // The symbol is older than the gauge, or else cannot hold what it counts.
  return std::ranges::count(gauges_of(symbol.type), gauge) > 0 ? facts.new_atom() : 0;
}

Polynomial Symbols::extreme(const Gauge& gauge, SymbolId head, SymbolId tail) {
  const Polynomial& first = symbols_[head].value;
  const Polynomial rest = amount(tail, gauge);
  if (gauge.kind == Gauge::Kind::Peak)
    return operations_.compute(Primitive::Maximum, first + 1, rest, known);
  const Polynomial least = operations_.compute(Primitive::Minimum, first, rest, known);
  const Polynomial length = amount(tail, {Gauge::Kind::Count, gauge.type, core::cons});
  const SymbolId floor = number(facts.new_atom());
  describe(floor, {facts.equal(length, 0) + facts.equal(symbols_[floor].value, first),
                   facts.at_most(1, length) + facts.equal(symbols_[floor].value, least)});
  return symbols_[floor].value;
}

SymbolId Symbols::constructed(Type type, std::uint32_t constructor, const SymbolList& fields) {
  Symbol data{.type = type, .value = Polynomial(mpz_class(constructor))};
  data.fields[constructor] = fields;
  for (const Gauge& gauge : gauges_of(type)) {
    budget_.spend(fields.size());
    Polynomial& total = data.amounts[gauge];
    if (gauge.is_extreme()) {
      if (!fields.empty()) total = extreme(gauge, fields[0], fields[1]);
      continue;
    }
    const bool counts = gauge.type == type &&
                        (gauge.kind == Gauge::Kind::Nodes || gauge.constructor == constructor);
    total = gauge.kind == Gauge::Kind::Size || counts ? 1 : 0;
    for (const SymbolId field : fields) total = total + amount(field, gauge);
  }
  return symbols_.add(std::move(data));
}

SymbolId Symbols::truth_value(Test test) {
  const SymbolId result = unknown({});
  const Polynomial& value = symbols_[result].value;
  describe(result, {test.if_true + facts.equal(value, 1), test.if_false + facts.equal(value, 0)});
  symbols_[result].test = std::move(test);
  return result;
}

SymbolId Symbols::operation(Primitive primitive, SymbolId left, SymbolId right) {
  const Polynomial& first = symbols_[left].value;
  const Polynomial& second = symbols_[right].value;
  budget_.spend(first.terms().size() + second.terms().size());
  if (is_comparison(primitive)) return truth_value(operations_.compare(primitive, first, second));
  if (primitive == Primitive::Successor) return number(first + 1);
  if (primitive == Primitive::Predecessor)
    return number(operations_.compute(Primitive::Subtract, first, 1, known));
  if (primitive != Primitive::Not)
    return number(operations_.compute(primitive, first, second, known));
  auto [if_true, if_false] = test_of(left);
  return truth_value({std::move(if_false), std::move(if_true)});
}

Test Symbols::test_of(SymbolId number) {
  const Symbol& symbol = symbols_[number];
  return symbol.test ? *symbol.test : operations_.compare(Primitive::Greater, symbol.value, 0);
}

SymbolList Symbols::fields_of(SymbolId id, std::uint32_t constructor) {
  Symbol& data = symbols_[id];
  if (!data.fields.contains(constructor)) {
    SymbolList& fields = data.fields[constructor];
    for (const Type field : data.type.constructors()[constructor].fields)
      fields.push_back(unknown(field));
  }
  return data.fields[constructor];
}

SymbolList Symbols::open(SymbolId id, std::uint32_t constructor) {
  const Type type = symbols_[id].type;
  if (type.is_number()) {
    const Test test = test_of(id);
    known = known + (constructor == 0 ? test.if_false : test.if_true);
    return constructor == 0 ? SymbolList() : SymbolList{number(symbols_[id].value - 1)};
  }
  SymbolList fields = fields_of(id, constructor);
  const FactList equations = same(id, constructed(type, constructor, fields));
  known = known + equations;
  return fields;
}

SymbolId Symbols::part_of(SymbolId whole) {
  const SymbolId part = unknown(symbols_[whole].type);
  const Type type = symbols_[whole].type;
  for (const Gauge& gauge : type.is_data() ? gauges_of(type) : std::vector{Gauge()}) {
    if (gauge.kind != Gauge::Kind::Floor) {
      known = known + facts.at_most(amount(part, gauge), amount(whole, gauge));
    } else {
      known = known + facts.one_of({facts.equal(symbols_[part].value, static_cast<int>(core::nil)),
                                    facts.at_most(amount(whole, gauge), amount(part, gauge))});
    }
  }
  return part;
}

FactList Symbols::same(SymbolId whole, SymbolId other) {
  const Symbol& symbol = symbols_[other];
  if (whole == other || symbol.type.is_function()) return {};
  budget_.spend();
  FactList equations = facts.equal(symbols_[whole].value, symbol.value);
  if (symbol.type.is_number()) return equations;
  for (const Gauge& gauge : gauges_of(symbol.type))
    equations = equations + facts.equal(amount(whole, gauge), amount(other, gauge));
  if (const auto position = symbol.value.as_constant()) {
    const auto constructor = static_cast<std::uint32_t>(position->get_ui());
    const SymbolList fields = fields_of(whole, constructor);
    for (std::size_t index = 0; index < fields.size(); ++index)
      equations = equations + same(fields[index], symbol.fields.at(constructor)[index]);
  }
  return equations;
}

void Symbols::add_atoms_of(SymbolId id, std::vector<Atom>& atoms) const {
  const Symbol& symbol = symbols_[id];
  add_atoms(symbol.value, atoms);
  for (const auto& [gauge, amount] : symbol.amounts) add_atoms(amount, atoms);
  for (const auto& [constructor, fields] : symbol.fields) {
    for (const SymbolId field : fields) add_atoms_of(field, atoms);
  }
}

void Symbols::describe(SymbolId subject, std::vector<FactList> description) {
  std::vector<Atom> atoms;
  add_atoms_of(subject, atoms);
  if (!atoms.empty())
    known.push_back(facts.one_of(std::move(description), std::move(atoms)).front());
}

SymbolId Symbols::join(const std::vector<Outcome>& branches) {
  const SymbolId result = unknown(symbols_[branches.front().value].type);
  std::vector<FactList> cases;
  std::vector<FactList> if_true;
  std::vector<FactList> if_false;
  for (const auto& [holding, value] : branches) {
    cases.push_back(holding + same(result, value));
    if (!symbols_[result].type.is_number()) continue;
    const Test test = test_of(value);
    if_true.push_back(holding + test.if_true);
    if_false.push_back(holding + test.if_false);
  }
  describe(result, std::move(cases));
  if (!if_true.empty())
    symbols_[result].test = {facts.one_of(std::move(if_true)), facts.one_of(std::move(if_false))};
  return result;
}

}  // namespace ctc::kernel
