#include "backend/data/datums.hpp"

#include <utility>

#include "runtime/numbers/numbers.hpp"

namespace ctc::backend {

runtime::Value take_value(core::Type type, std::span<const mpz_class>& items) {
  runtime::Value root = 0;
  for (std::vector pending{std::pair{type, &root}}; !pending.empty(); items = items.subspan(1)) {
    const auto [wanted, place] = pending.back();
    pending.pop_back();
    if (wanted.is_number()) {
      *place = runtime::number_from(items.front().get_mpz_t());
      continue;
    }
    const auto constructor = static_cast<std::uint32_t>(items.front().get_ui());
    const std::vector<core::Type>& fields = wanted.constructors().at(constructor).fields;
    *place = runtime::new_data(constructor, fields.size());
    for (std::size_t index = fields.size(); index-- > 0;)
      pending.emplace_back(fields[index], runtime::fields_in(*place) + index);
  }
  return root;
}

void append_datum(core::Type type, runtime::Value value, core::Datum& items) {
  for (std::vector pending{std::pair{type, value}}; !pending.empty();) {
    const auto [held, part] = pending.back();
    pending.pop_back();
    if (held.is_number()) {
      items.emplace_back(runtime::Digits(part).get());
      continue;
    }
    const std::uint32_t constructor = runtime::constructor_of(part);
    items.emplace_back(constructor);
    const std::vector<core::Type>& fields = held.constructors().at(constructor).fields;
    for (std::size_t index = fields.size(); index-- > 0;)
      pending.emplace_back(fields[index], runtime::fields_in(part)[index]);
  }
}

}  // namespace ctc::backend
