// What generated code may take from the runtime, for code that is loaded into ctc itself.
#pragma once

#include <cstdint>
#include <vector>

namespace ctc::backend {

struct RuntimeSymbol {
  template <class Object>
  RuntimeSymbol(const char* linked_as, Object* object)
      : name(linked_as), address(reinterpret_cast<std::uintptr_t>(object)) {}

  const char* name;
  std::uintptr_t address;
};

[[nodiscard]] std::vector<RuntimeSymbol> runtime_symbols();

}  // namespace ctc::backend
