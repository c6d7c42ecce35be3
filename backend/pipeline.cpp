#include "backend/pipeline.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <stdexcept>
#include <utility>

#include "backend/analysis/data_use.hpp"
#include "backend/cells/inlining.hpp"
#include "backend/cells/known_cells.hpp"
#include "backend/cells/unboxing.hpp"
#include "backend/closed_forms/closed_forms.hpp"
#include "backend/counts/frames.hpp"
#include "backend/counts/ownership.hpp"
#include "backend/counts/reuse.hpp"
#include "backend/ir/ir_checks.hpp"
#include "backend/ir/schedule.hpp"
#include "backend/ir/sums_of_products.hpp"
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
#include "backend/passes/wrappers.hpp"
#include "backend/words/attempts.hpp"
#include "backend/words/short_branches.hpp"
#include "backend/words/two_words.hpp"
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

constexpr std::array<Pass, 14> program_passes{{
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
    // The passes above leave them.
    {{"wrappers", "call a loop directly where a definition only starts it"},
     silently<skip_wrappers>},
    // The passes above name values at the top of a step.
    {{"sinking", "move lazy values into the branches that use them"}, silently<sink_lets>},
    // It hides the shape of a loop from the passes above.
    {{"outlining", "cut very long bodies into pieces"}, silently<outline_long_bodies>},
}};

constexpr PassDescription speculation{"speculation",
                                      "compute cheap values instead of delaying them"};
constexpr PassDescription builders{"builders", "inline helpers that rebuild data into recursion"};
constexpr PassDescription unboxing{"unboxing", "pass tuples and records as their fields"};
constexpr PassDescription products{"products", "add products to long numbers in place"};
constexpr PassDescription borrowing{"borrowing", "lend data that the caller keeps"};
constexpr PassDescription reuse{"reuse", "build in the cells that have just been taken apart"};
constexpr PassDescription general_version{"general", "schedule the version for numbers of any size",
                                          false};
constexpr PassDescription short_branches{"branches", "compute both sides of short branches"};
constexpr PassDescription word_version{"words",
                                       "schedule a version on raw words, to be tried first"};
constexpr PassDescription two_words{"two-words",
                                    "copy loops that may outgrow a word, to be tried on two"};

bool runs(const PassDescription& pass, const Settings& settings) {
  return !pass.is_optional || !settings.disabled.contains(pass.name);
}

void show_after(const PassDescription& pass, const ir::Module& module, const Settings& settings) {
  if (runs(pass, settings) && settings.after_scheduling)
    settings.after_scheduling(pass.name, module);
}

void run_on_each(const PassDescription& pass, void (*transform)(ir::Function&), ir::Module& module,
                 const Settings& settings) {
  if (runs(pass, settings)) std::ranges::for_each(module.functions, transform);
  show_after(pass, module, settings);
}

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

Scheduling scheduling_for(ir::Version version, const Settings& settings) {
  return {version, runs(speculation, settings), runs(holes, settings)};
}

/// Unboxing reads what folding leaves, and leaves work for it.
void simplify_cells(ir::Module& module, std::span<const ir::FunctionId> roots,
                    const Settings& settings) {
  std::ranges::for_each(module.functions, use_known_cells);
  if (!runs(unboxing, settings)) return;
  unbox_products(module, roots);
  std::ranges::for_each(module.functions, use_known_cells);
}

ir::Module general_version_of(const Program& program, const Settings& settings) {
  ir::Module module =
      schedule(program, {&program.entry, 1}, scheduling_for(ir::Version::General, settings));
  if (runs(builders, settings)) inline_builders(module);
  show_after(builders, module, settings);
  simplify_cells(module, std::array{module.entry}, settings);
  show_after(unboxing, module, settings);
  run_on_each(products, fuse_sums_of_products, module, settings);
  std::ranges::for_each(module.functions, frame_long_lived_registers);
  module = assign_ownership(std::move(module), runs(borrowing, settings));
  show_after(borrowing, module, settings);
  run_on_each(reuse, reuse_cells, module, settings);
  show_after(general_version, module, settings);
  verify_after(general_version.name, settings, [&] { check_module(module, ir::Version::General); });
  return module;
}

std::optional<ir::Module> word_version_of(const Program& program, const Settings& settings) {
  const std::vector<core::DefinitionId> roots = roots_without_data(program);
  if (!runs(word_version, settings) || roots.empty()) return std::nullopt;
  ir::Module module = schedule(program, roots, scheduling_for(ir::Version::Words, settings));
  simplify_cells(module, {}, settings);
  module = choose_attempts(std::move(module));
  run_on_each(short_branches, flatten_short_branches, module, settings);
  show_after(word_version, module, settings);
  verify_after(word_version.name, settings, [&] { check_module(module, ir::Version::Words); });
  if (runs(two_words, settings)) module.wider = on_two_words(module);
  show_after(two_words, module.wider != nullptr ? *module.wider : module, settings);
  if (module.wider != nullptr)
    verify_after(two_words.name, settings,
                 [&] { check_module(*module.wider, ir::Version::Words); });
  return module;
}

}  // namespace

std::vector<PassDescription> passes() {
  std::vector<PassDescription> list;
  for (const Pass& pass : program_passes) list.push_back(pass.description);
  list.insert(list.end(), {speculation, builders, unboxing, products, borrowing, reuse,
                           general_version, short_branches, word_version, two_words});
  return list;
}

ir::Unit to_ir(Program program, const Settings& settings) {
  for (const Pass& pass : program_passes) {
    if (!runs(pass.description, settings)) continue;
    program = pass.run(std::move(program), settings);
    if (settings.after_pass) settings.after_pass(pass.description.name, program);
    verify_after(pass.description.name, settings, [&] { check_well_formed(program); });
  }

  const core::Definition& entry = program.definitions[program.entry];
  ir::Unit unit{general_version_of(program, settings), word_version_of(program, settings),
                entry.name, entry.type, settings.stress};
  const auto is_entry = [&](const ir::Function& function) {
    return function.origin == program.entry;
  };
  const bool is_on_words = unit.words && std::ranges::any_of(unit.words->functions, is_entry);
  if (settings.remark) {
    // Afresh, since later passes make copies.
    const ir::Version first_tried = is_on_words ? ir::Version::Words : ir::Version::General;
    remark_on_records(program,
                      schedule(program, {&program.entry, 1}, scheduling_for(first_tried, settings)),
                      settings);
  }
  show_after(speculation, is_on_words ? *unit.words : unit.general, settings);
  return unit;
}

}  // namespace ctc::backend
