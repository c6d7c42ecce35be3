#include "driver/execution.hpp"

#include <fmt/format.h>

#include <new>

#include "driver/json.hpp"
#include "driver/output.hpp"
#include "driver/terminal.hpp"
#include "runtime/memory/memory.hpp"

namespace ctc::driver {
namespace {

constexpr int internal_error = 70;

void report(const Error& error, const frontend::Sources& sources, bool as_json) {
  end_activity();
  if (!as_json) return tell(frontend::render(sources, error, colour()));
  try {
    print(json_of(sources, error));
  } catch (const Error& unwritable) {
    report(unwritable, sources, false);
  }
}

}  // namespace

int status_of(const std::function<int()>& work, const frontend::Sources& sources, bool as_json) {
  try {
    return work();
  } catch (const Error& error) {
    report(error, sources, as_json);
    return static_cast<int>(error.failure);
  } catch (const std::bad_alloc&) {
    runtime::out_of_memory();
  } catch (const std::exception& fault) {
    end_activity();
    tell(fmt::format("ctc: internal error: {}\nnote: this is a fault of ctc, not of your program\n",
                     fault.what()));
    return internal_error;
  }
}

}  // namespace ctc::driver
