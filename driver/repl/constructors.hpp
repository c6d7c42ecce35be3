// The types of constructors, as the REPL shows them.
#pragma once

#include <string>

#include "frontend/module.hpp"

namespace ctc::driver {

/// Over the parameters of its declaration, as in `a -> List a -> List a`.
[[nodiscard]] std::string schema_of(frontend::syntax::Constructor constructor);

/// A line for each constructor of the type that the module calls `name`.
[[nodiscard]] std::string constructor_lines(const frontend::Module& module,
                                            const std::string& name);

}  // namespace ctc::driver
