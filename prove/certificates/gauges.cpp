#include "prove/certificates/gauges.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace ctc::prove {
namespace {

using core::DefinitionId;
using core::Primitive;
using core::TermId;
using core::Type;
using kernel::Gauge;

class GaugeWriter {
 public:
  explicit GaugeWriter(translate::NormArgument& argument)
      : argument_(argument), program_(argument.program) {
    for (const auto& [id, gauge] : argument.gauges) {
      known_[{program_.definitions[id].type.domain(), gauge}] = id;
      pending_.emplace_back(id, gauge);
    }
  }

  std::set<DefinitionId> run() {
    std::set<DefinitionId> all;
    while (!pending_.empty()) {
      const auto [id, gauge] = pending_.back();
      pending_.pop_back();
      define(id, gauge);
      argument_.gauges[id] = gauge;
      all.insert(id);
    }
    return all;
  }

 private:
  TermId gauged(core::VariableId data, const Gauge& gauge) {
    const Type type = program_.type_of(data);
    const auto [known, is_new] = known_.try_emplace({type, gauge});
    if (is_new) {
      known->second = program_.definitions.add({.type = Type::arrow(type, {})});
      pending_.emplace_back(known->second, gauge);
    }
    return program_.call(known->second, {program_.local(data)});
  }

  TermId extreme(const Gauge& gauge, const std::vector<core::VariableId>& fields) {
    if (fields.empty()) return program_.numeral(0);
    const TermId first = program_.local(fields[0]);
    const TermId rest = gauged(fields[1], gauge);
    if (gauge.kind == Gauge::Kind::Peak)
      return program_.operation(Primitive::Maximum,
                                {program_.operation(Primitive::Successor, {first}), rest});
    return program_.add(core::Match{gauged(fields[1], {Gauge::Kind::Count, gauge.type, core::cons}),
                                    first, program_.fresh(Type()),
                                    program_.operation(Primitive::Minimum, {first, rest})});
  }

  TermId count(const Gauge& gauge, bool counts_itself,
               const std::vector<core::VariableId>& fields) {
    TermId total = program_.numeral(counts_itself ? 1 : 0);
    for (const core::VariableId field : fields) {
      const Type type = program_.type_of(field);
      if (type.is_data() && std::ranges::count(data_held_by(type), gauge.type) > 0)
        total = program_.operation(Primitive::Add, {total, gauged(field, gauge)});
    }
    return total;
  }

  void define(DefinitionId id, const Gauge& gauge) {
    const Type type = program_.definitions[id].type.domain();
    const core::VariableId data = program_.fresh(type);
    core::Case cases{program_.local(data), {}};
    for (const core::Constructor& constructor : type.constructors()) {
      const auto fields = program_.fresh(constructor.fields);
      const bool counts = gauge.type == type && (gauge.kind == Gauge::Kind::Nodes ||
                                                 gauge.constructor == cases.arms.size());
      cases.arms.push_back(
          {fields, {}, gauge.is_extreme() ? extreme(gauge, fields) : count(gauge, counts, fields)});
    }
    core::Definition& definition = program_.definitions[id];
    definition.name = "count";
    if (gauge.is_extreme()) definition.name = gauge.kind == Gauge::Kind::Peak ? "peak" : "floor";
    definition.parameters = {data};
    definition.body = program_.add(std::move(cases));
    kernel::Contract& contract = argument_.contracts[id] = {{data}, program_.fresh(Type())};
    contract.bounds = {program_.operation(
        Primitive::LessEqual,
        {program_.local(contract.result), program_.size_of(program_.local(data))})};
  }

  translate::NormArgument& argument_;
  core::Program& program_;
  std::map<std::pair<Type, Gauge>, DefinitionId> known_;
  std::vector<std::pair<DefinitionId, Gauge>> pending_;
};

}  // namespace

std::set<DefinitionId> define_gauges(translate::NormArgument& argument) {
  return GaugeWriter(argument).run();
}

}  // namespace ctc::prove
