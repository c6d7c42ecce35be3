// The checks between passes must be able to fail.
#include "backend/ir/ir_checks.hpp"
#include "core/well_formed.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("a term out of scope or of the wrong type is found") {
  core::Program program = checked("def main x y = x + y").program;
  CHECK_NOTHROW(check_well_formed(program));
  core::Definition& entry = program.definitions[program.entry];
  const core::VariableId x = entry.parameters.front();
  const core::TermId function =
      program.lambda(program.fresh(std::vector<core::Type>(1)), program.local(x));
  const auto check_flaw = [&](core::TermId body, const std::string& flaw) {
    entry.body = body;
    CHECK_THROWS_WITH(check_well_formed(program), has("in `main`") && has(flaw));
    CHECK_THROWS_WITH(backend::to_ir(program, {.verify = true}),
                      has("after the pass") && has(flaw));
  };
  check_flaw(program.local(program.fresh(core::Type())), "outside its scope");
  check_flaw(program.add(core::Let{x, program.numeral(1), program.local(x)}), "in its own scope");
  check_flaw(program.operation(core::Primitive::Successor, {function}), "ill typed");
  check_flaw(function, "not of the definition's type");
}

TEST_CASE("a reference that is lost or given up twice is found") {
  using backend::ir::Version;
  backend::ir::Module module = backend::to_ir(checked("def main x y = x * y - x").program).general;
  CHECK_NOTHROW(backend::check_module(module, Version::General));
  auto& instructions = module.functions[module.entry].body.instructions;
  SECTION("lost") {
    instructions.back().operands.back().is_last_use = false;
    CHECK_THROWS_WITH(backend::check_module(module, Version::General), has("never given up"));
  }
  SECTION("given up early") {
    instructions.front().operands.front().is_last_use = true;
    CHECK_THROWS_WITH(backend::check_module(module, Version::General), has("after it is given up"));
  }
  SECTION("used before it is set") {
    std::swap(instructions.front(), instructions.back());
    CHECK_THROWS_WITH(backend::check_module(module, Version::General), has("outside its scope"));
  }
}

}  // namespace
}  // namespace ctc::testing
