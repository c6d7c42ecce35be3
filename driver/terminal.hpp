// Standard error: messages, in colour on a terminal, and a line that shows long work going on.
#pragma once

#include <string_view>

#include "frontend/diagnostic.hpp"

namespace ctc::driver {

/// On for a terminal, unless NO_COLOR is set or TERM is `dumb`.
[[nodiscard]] frontend::Colour colour();

void tell(std::string_view text);
void tell(const frontend::Sources& sources, const Note& note,
          frontend::Severity severity = frontend::Severity::Note);

/// Names the work in hand, with a string that lasts. Once there has been work for two seconds on
/// end, a terminal shows its name and the time.
void show_activity(const char* activity);

/// Erases that line, and stops the clock.
void end_activity();

/// The same for a signal handler, which must not wait for the work that it interrupted.
void interrupt_activity();

}  // namespace ctc::driver
