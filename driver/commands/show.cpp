#include <fmt/format.h>

#include "base/process/scratch_folder.hpp"
#include "driver/commands/commands.hpp"
#include "driver/output.hpp"
#include "driver/printing.hpp"
#include "frontend/syntax/lexer.hpp"
#include "kernel/progress/progress.hpp"
#include "kernel/rules.hpp"
#include "render/export/ski.hpp"
#include "render/pictures/dot.hpp"
#include "render/pictures/html.hpp"
#include "render/pictures/latex.hpp"
#include "translate/encode/encode.hpp"
#include "translate/explain/bad_loops.hpp"
#include "translate/raise/recursive_groups.hpp"
#include "translate/simplify/as_terms.hpp"

namespace ctc::driver {
namespace {

void check_show_options(const Options& options, std::string_view form) {
  if (options.fragment && form != "latex") reject_usage("--fragment goes with --as latex");
  if (options.calls && form != "dot" && form != "svg")
    reject_usage("--calls goes with --as dot or --as svg");
  if (options.primitive && (options.calls || form == "ski"))
    reject_usage("--primitive is for derivations");
}

void print_combinators(const Input& input, const core::Program& program) {
  // Only what progresses can be raised.
  if (input.standard.allow_partial)
    kernel::verify(program, {input.standard.system, false, input.standard.budget},
                   translate::refusal_of_loop);
  Budget budget("bracket abstraction", input.standard.budget);
  core::Program pure = in_pure_t(input, program);
  pure.exports.clear();  // The last definition is to be the entry.
  print_checked(
      input, render::to_ski(pure, frontend::spelled_out_primitives(), frontend::is_keyword, budget),
      {.budget = input.standard.budget},
      promise_encoded(promise_in_t(input, program), program, core::System::T),
      {.heading = translate::legend_of(program.definitions[program.entry]), .has_no_data = true});
}

std::string call_graph_picture(const core::Program& program) {
  const core::Program terms = translate::as_terms(program, translate::Audience::Reader);
  const translate::RecursiveGroup whole = translate::whole_call_graph(terms);
  std::vector<render::Callee> nodes;
  for (const auto& member : whole.members) {
    const core::Definition& definition = terms.definitions[member.definition];
    auto& parameters = nodes.emplace_back(render::Callee{definition.name, {}}).parameters;
    for (const core::VariableId parameter : definition.parameters) {
      parameters.push_back(!terms.type_of(parameter).is_function()
                               ? std::optional(member.parameter_names[parameters.size()])
                               : std::nullopt);
    }
  }
  return render::to_dot(whole.graph, nodes);
}

std::string derivation_picture(const Input& input, const core::Program& program,
                               std::string_view form) {
  const auto [steps, root] =
      input.options.primitive ? primitive_derivation(program, input.standard)
                              : translate::derivation_with_oracles(program, input.standard.system);
  kernel::check_rules(steps, input.standard.system);
  render::FigureOptions options{.merge_runs = !input.options.primitive};
  if (input.standard.allow_partial) {
    Budget budget("progress is undecided: the search", input.standard.budget);
    if (const auto loops = kernel::find_bad_loops(steps, budget); !loops.empty())
      options.bad_loop = loops.front();
  }
  if (form == "latex" || form == "html") {
    options.width = form == "latex" ? render::latex_width : render::html_width;
    options.height = form == "latex" ? render::latex_height : render::html_height;
    options.can_scroll = form == "html";
  }
  const render::Figure figure =
      render::figure_of(steps, root, program.definitions[program.entry].name, options);
  if (form == "latex") return render::to_latex(figure, input.options.fragment);
  return form == "html" ? render::to_html(figure, {input.file.id, input.file.name, input.file.text})
                        : render::to_dot(figure);
}

std::string laid_out(const std::string& graph) {
  const ScratchFolder folder;
  const std::string output = folder.path_of("graph.svg");
  return folder.run({{"dot", "-Tsvg", "-o", output, folder.holding("graph.dot", graph)},
                     output,
                     "lay out the graph",
                     "install Graphviz, or use --as dot",
                     "--as dot prints what it was given"});
}

}  // namespace

int show(Input& input) {
  const Options& options = input.options;
  const std::string form = options.form.value_or(options.calls ? "dot" : "derivation");
  check_show_options(options, form);
  const core::Program& program = input.with_entry();
  if (form == "derivation") {
    print_as_derivation(input, program, input.standard, promise_of_entry(input, program));
  } else if (form == "ski") {
    print_combinators(input, program);
  } else {
    const std::string picture =
        options.calls ? call_graph_picture(program) : derivation_picture(input, program, form);
    write_output(options.output.value_or("-"), form == "svg" ? laid_out(picture) : picture,
                 input.sources);
  }
  return 0;
}

}  // namespace ctc::driver
