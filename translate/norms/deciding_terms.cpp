#include "translate/norms/deciding_terms.hpp"

#include <algorithm>
#include <map>
#include <ranges>

#include "core/traversal.hpp"

namespace ctc::translate {

using namespace core;

std::vector<TermId> deciding_terms(const Program& program, const Components& groups,
                                   DefinitionId member) {
  const auto is_recursive_call = [&](TermId term) {
    const auto* global = program.as<Global>(spine_of(program, term).head);
    return global != nullptr && groups.together(global->definition, member);
  };
  std::vector<TermId> found;
  std::map<VariableId, TermId> sources;
  for (const TermId term : subterms_of(program, program.definitions[member].body)) {
    const Form& form = program.terms[term].form;
    const auto arguments = spine_of(program, term).arguments;
    if (is_recursive_call(term)) found.insert(found.end(), arguments.begin(), arguments.end());
    std::vector<TermId> children;
    for_each_child(form, [&](TermId child) { children.push_back(child); });
    if (children.empty() || program.as<Lambda>(term) != nullptr) continue;
    for_each_binder(form, [&](VariableId variable) { sources[variable] = children.front(); });
    const auto* operation = program.as<Operation>(term);
    const bool branches = program.as<Match>(term) != nullptr || arms_of(form).size() > 1 ||
                          (operation != nullptr && is_connective(operation->primitive));
    if (branches && std::ranges::any_of(children | std::views::drop(1), [&](TermId branch) {
          return std::ranges::any_of(subterms_of(program, branch), is_recursive_call);
        }))
      found.push_back(children.front());
  }
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (const TermId part : subterms_of(program, found[next])) {
      const auto* local = program.as<Local>(part);
      if (auto source =
              local != nullptr ? sources.extract(local->variable) : decltype(sources)::node_type())
        found.push_back(source.mapped());
    }
  }
  return found;
}

}  // namespace ctc::translate
