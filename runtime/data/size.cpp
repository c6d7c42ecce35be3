// The size of data: 1 for each constructor, and each number itself.
#include "runtime/abi.hpp"
#include "runtime/data/agenda.hpp"
#include "runtime/memory/objects.hpp"
#include "runtime/memory/stress.hpp"

namespace ctc::runtime {
namespace {

/// Takes over `total`, and borrows `number`.
Value increased(Value total, Value number) {
  Value sum = 0;
  if (is_small(total | number) && !__builtin_add_overflow(total, number, &sum)) return sum;
  return ctc_add(total, number, owns_first);
}

}  // namespace

Value ctc_size(Value data, const Layouts* layouts, LayoutId type) {
  struct Part {
    Value value;
    LayoutId type;
  };
  Value total = small(0);
  Agenda<Part> parts;
  for (parts.push({data, type}); !parts.empty();) {
    const Part part = parts.pop();
    ++work_done;
    total = increased(total, small(1));
    const auto types = layouts->fields_of(part.type, constructor_of(part.value));
    // The tail of a list is taken last, so a long one leaves nothing waiting.
    for (std::size_t index = types.size(); index-- > 0;) {
      const Value field = fields_in(part.value)[index];
      if (layouts->is_number(types[index])) {
        total = increased(total, field);
      } else if ((*layouts)[types[index]].form != Layout::Form::Function) {
        parts.push({field, types[index]});
      }
    }
  }
  return total;
}

}  // namespace ctc::runtime
