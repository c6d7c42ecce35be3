#include "backend/pipeline.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <stdexcept>
#include <utility>

#include "backend/analysis/data_use.hpp"
#include "backend/closed_forms/closed_forms.hpp"
#include "backend/ir/frames.hpp"
#include "backend/ir/ir_checks.hpp"
#include "backend/ir/ownership.hpp"
#include "backend/ir/schedule.hpp"
#include "backend/loops/accumulators.hpp"
#include "backend/loops/holes.hpp"
#include "backend/loops/inner_loops.hpp"
#include "backend/loops/last_rounds.hpp"
#include "backend/loops/upward_loops.hpp"
#include "backend/passes/connectives.hpp"
#include "backend/passes/constants.hpp"
#include "backend/passes/long_matches.hpp"
#include "backend/passes/outlining.hpp"
#include "backend/passes/saturation.hpp"
#include "backend/passes/sinking.hpp"
#include "backend/passes/unused_arguments.hpp"
#include "core/well_formed.hpp"

namespace ctc::backend {
namespace {

using core::Program;

struct Pass {
  PassDescription description;
  Program (*run)(Program, const Settings&);
};

template <Program (*Transform)(Program)>
Program silently(Program program, const Settings& /*settings*/) {
  return Transform(std::move(program));
}

constexpr PassDescription holes{"holes", "turn recursion under a constructor into a loop"};

constexpr std::array<Pass, 13> program_passes{{
    // It only makes the program smaller, which spares every other pass.
    {{"long-matches", "turn a long chain of matches into one comparison"},
     silently<shorten_long_matches>},
    {{"constants", "fold arithmetic on numerals"}, silently<fold_constants>},
    // These two give the form that the analyses read.
    {{"connectives", "turn && and || into matches", false}, silently<expand_connectives>},
    {{"saturate", "give every call all its arguments", false}, silently<saturate_calls>},
    {{"unused", "pass 0 for arguments that are never read"}, silently<drop_unused_arguments>},
    // It reads loops as they were written, so it comes before the passes that reshape them.
    {{"closed-forms", "replace loops by the arithmetic that they compute"},
     [](Program program, const Settings& settings) {
       return find_closed_forms(std::move(program), settings.remark);
     }},
    {{"inner-loops", "give the inner loop of a lexicographic recursion its own definition"},
     silently<separate_inner_loops>},
    {{"upward-loops", "count up where the previous value is always needed"},
     silently<count_upward>},
    {{"accumulators", "turn recursion under additions into a loop"}, silently<accumulate_sums>},
    // New accumulators may be lazy in the last round too.
    {{"last-rounds", "set apart the rounds that would make accumulators lazy"},
     silently<split_last_rounds>},
    // Counting up is better still, and has had its chance.
    {holes, silently<move_calls_into_holes>},
    // The passes above name values at the top of a step.
    {{"sinking", "move lazy values into the branches that use them"}, silently<sink_lets>},
    // It hides the shape of a loop from the passes above.
    {{"outlining", "cut very long bodies into pieces"}, silently<outline_long_bodies>},
}};

constexpr PassDescription speculation{"speculation",
                                      "compute cheap values instead of delaying them"};
constexpr PassDescription general_version{"general", "schedule the version for numbers of any size",
                                          false};
constexpr PassDescription word_version{"words",
                                       "schedule a version on raw words, to be tried first"};

template <class Check>
void verify_after(std::string_view pass, const Settings& settings, const Check& check) {
  if (!settings.verify) return;
  try {
    check();
  } catch (const std::logic_error& flaw) {
    throw std::logic_error(fmt::format("after the pass `{}`: {}", pass, flaw.what()));
  }
}

void remark_on_records(const Program& program, const ir::Module& module, const Settings& settings) {
  struct Counts {
    int thunks = 0;
    int closures = 0;
  };
  // Copies of a definition share its place, and are counted together.
  std::map<Location, std::pair<std::string, Counts>> by_place;
  for (const ir::Function& function : module.functions) {
    if (function.kind == ir::Function::Kind::Definition) continue;
    const core::Definition& origin = program.definitions[*function.origin];
    Counts& counts =
        by_place.try_emplace(origin.location, origin.name, Counts{}).first->second.second;
    ++(function.kind == ir::Function::Kind::Thunk ? counts.thunks : counts.closures);
  }
  for (const auto& [location, entry] : by_place) {
    const auto& [name, counts] = entry;
    for (const auto& [count, what] :
         {std::pair{counts.thunks, "a thunk"}, std::pair{counts.closures, "a closure"}}) {
      if (count > 0)
        settings.remark({location, fmt::format("`{}` makes {} in {} {}", name, what, count,
                                               count == 1 ? "place" : "places")});
    }
  }
}

}  // namespace

std::vector<PassDescription> passes() {
  std::vector<PassDescription> list;
  for (const Pass& pass : program_passes) list.push_back(pass.description);
  list.insert(list.end(), {speculation, general_version, word_version});
  return list;
}

ir::Unit to_ir(Program program, const Settings& settings) {
  const auto runs = [&](const PassDescription& pass) {
    return !pass.is_optional || !settings.disabled.contains(pass.name);
  };
  for (const Pass& pass : program_passes) {
    if (!runs(pass.description)) continue;
    program = pass.run(std::move(program), settings);
    if (settings.after_pass) settings.after_pass(pass.description.name, program);
    verify_after(pass.description.name, settings, [&] { check_well_formed(program); });
  }

  const core::Definition& entry = program.definitions[program.entry];
  Scheduling how{.speculate = runs(speculation), .leave_holes = runs(holes)};
  ir::Unit unit{schedule(program, {&program.entry, 1}, how), std::nullopt, entry.name, entry.type,
                settings.stress};
  for (ir::Function& function : unit.general.functions) {
    frame_long_lived_registers(function);
    assign_ownership(function);
  }
  const std::vector<core::DefinitionId> roots = roots_without_data(program);
  how.version = ir::Version::Words;
  if (runs(word_version) && !roots.empty()) unit.words = schedule(program, roots, how);

  const ir::Module& first_tried =
      unit.words && roots.front() == program.entry ? *unit.words : unit.general;
  if (settings.remark) remark_on_records(program, first_tried, settings);
  if (settings.after_scheduling) {
    if (runs(speculation)) settings.after_scheduling(speculation.name, first_tried);
    settings.after_scheduling(general_version.name, unit.general);
    if (unit.words) settings.after_scheduling(word_version.name, *unit.words);
  }
  verify_after(general_version.name, settings,
               [&] { check_module(unit.general, ir::Version::General); });
  if (unit.words)
    verify_after(word_version.name, settings,
                 [&] { check_module(*unit.words, ir::Version::Words); });
  return unit;
}

}  // namespace ctc::backend
