#include "translate/lower/shapes.hpp"

#include <unordered_map>
#include <utility>

namespace ctc::translate {

Value Shapes::pack(const Code& code, std::span<const Value> parts, Budget& budget) {
  Value packed;
  Key key{code, std::vector<Part>(parts.size())};
  std::unordered_map<core::VariableId, std::uint32_t> places;
  for (const bool arguments : {false, true}) {
    for (std::size_t index = 0; index < parts.size(); ++index) {
      const Value& part = parts[index];
      if (arguments != (code.kind == Code::Kind::Application && part.is_dynamic())) continue;
      budget.spend(1 + part.captures.size());
      key.parts[index].shape = part.shape;
      for (const core::VariableId variable : part.captures) {
        const auto next = static_cast<std::uint32_t>(packed.captures.size());
        const std::uint32_t place =
            arguments ? next : places.try_emplace(variable, next).first->second;
        if (place == next) packed.captures.push_back(variable);
        key.parts[index].positions.push_back(place);
      }
    }
  }
  const auto [entry, is_new] = interned_.try_emplace(key);
  if (is_new) entry->second = keys_.add(std::move(key));
  packed.shape = entry->second;
  return packed;
}

std::vector<Value> Shapes::unpack(const Value& value) const {
  std::vector<Value> parts;
  for (const Part& part : keys_[value.shape].parts) {
    Value& unpacked = parts.emplace_back(Value{part.shape, {}});
    for (const std::uint32_t position : part.positions) {
      unpacked.captures.push_back(value.captures[position]);
    }
  }
  return parts;
}

core::VariableSet captured_by(const core::Program& program, core::TermId term,
                              core::FreeVariables& free) {
  if (program.as<core::Lambda>(term) != nullptr) return free.of(term);
  core::VariableSet captured;
  bool is_subject = true;
  for_each_child(program.terms[term].form, [&](core::TermId child) {
    if (!std::exchange(is_subject, false)) core::unite(captured, free.of(child));
  });
  std::erase_if(captured, [&](core::VariableId variable) { return !free.occurs(variable, term); });
  return captured;
}

}  // namespace ctc::translate
