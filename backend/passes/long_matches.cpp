#include "backend/passes/long_matches.hpp"

#include "core/likeness.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

// The passes on loops can read a chain, and not a comparison.
constexpr std::size_t longest_chain_kept = 64;

class Shortener {
 public:
  explicit Shortener(Program& program) : program_(program), free_(program) {}

  TermId shorten(TermId term) {
    const std::vector<const Match*> chain = chain_from(term);
    if (chain.size() <= longest_chain_kept)
      return map_children(program_, term, [&](TermId child) { return shorten(child); });

    std::vector<Binding> shared;
    const TermId number = program_.named(shorten(chain.front()->scrutinee), shared);
    const auto with = [&](Primitive primitive, std::size_t count) {
      return program_.operation(primitive, {number, program_.numeral(count)});
    };
    const TermId rest = chain.back()->if_successor;
    std::vector<Binding> predecessors;
    for (std::size_t depth = 0; depth < chain.size(); ++depth) {
      if (free_.occurs(chain[depth]->predecessor, rest))
        predecessors.push_back({chain[depth]->predecessor, with(Primitive::Subtract, depth + 1)});
    }
    return program_.let(shared,
                        program_.add(Match{with(Primitive::GreaterEqual, chain.size()),
                                           shorten(chain.front()->if_zero), program_.fresh(Type()),
                                           program_.let(predecessors, shorten(rest))}));
  }

 private:
  /// Matches, each on the predecessor of the one before, whose zero branches are alike.
  std::vector<const Match*> chain_from(TermId term) {
    std::vector<const Match*> chain;
    for (const auto* next = program_.as<Match>(term); next != nullptr;
         next = program_.as<Match>(next->if_successor)) {
      if (!chain.empty() && !(is_variable(program_, next->scrutinee, chain.back()->predecessor) &&
                              are_alike(program_, chain.front()->if_zero, next->if_zero)))
        break;
      chain.push_back(next);
    }
    return chain;
  }

  Program& program_;
  FreeVariables free_;
};

}  // namespace

Program shorten_long_matches(Program program) {
  Shortener shortener(program);
  for (Definition& definition : program.definitions)
    definition.body = shortener.shorten(definition.body);
  return program;
}

}  // namespace ctc::backend
