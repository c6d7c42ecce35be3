#include "prove/certificates/raised.hpp"

#include "core/traversal.hpp"
#include "prove/certificates/bounds.hpp"
#include "prove/certificates/exposure.hpp"
#include "prove/certificates/invariants.hpp"

namespace ctc::prove {
namespace {

using core::DefinitionId;

class RaisedProgram {
 public:
  RaisedProgram(Certifier& certifier, const translate::Roles& roles)
      : certifier_(certifier),
        equator_(certifier.equator),
        theory_(certifier.theory),
        model_(certifier.model),
        invariants_(equator_, model_, roles),
        copies_(theory_) {}

  void prove() {
    equator_.links_of_tagged = [this](const Scope& scope, Expr left, Expr right) {
      return invariants_.links_of(scope, left, right);
    };
    import_terms();
    for (const Equations::Group& group : model_.equations.groups) {
      Recursion& recursion = certifier_.recursions.emplace_back(equator_, model_, group);
      for (const DefinitionId id : group.members) add_bounds_of_recursors(equator_, model_, id);
      group.is_recursive ? prove_group(recursion) : prove_definition(group.members.front());
      add_bounds(equator_, model_, recursion);
      note_gauges(group.members);
      link_copies(certifier_, recursion, copies_);
      for (const DefinitionId id : group.members)
        certifier_.proved[id] = as_written(certifier_, id, copies_);
    }
    equator_.links_of_tagged = {};
  }

 private:
  void import_terms() {
    const core::Program& terms = certifier_.t_program;
    Store<DefinitionId, Expr> mentions = certifier_.t_constants;
    const Importer importer{theory_.syntax, terms, [&](DefinitionId id) { return mentions[id]; }};
    for (const DefinitionId id : reachable_definitions(terms)) {
      const core::Definition& definition = terms.definitions[id];
      certifier_.make_transparent(mentions[id], importer.value(id));
      if (definition.ancestor && !model_.equations.has_ghosts(*definition.ancestor)) {
        exported_[model_.equations.source_of(*definition.ancestor)] = mentions[id];
      } else {
        mentions[id] = theory_.syntax.tagged(definition.tag, mentions[id]);
      }
    }
  }

  void note_gauges(const Members& members) {
    const auto& gauges = model_.equations.argument.gauges;
    for (const DefinitionId id : members) {
      if (!gauges.contains(id)) continue;
      const Expr gauge = model_[id];
      const core::Type type = gauge.type().domain();
      if (gauges.at(id) == kernel::Gauge{kernel::Gauge::Kind::Count, type, core::cons})
        lengths_[type] = gauge;
      const Expr length =
          gauges.at(id).kind == kernel::Gauge::Kind::Floor ? lengths_.at(type) : Expr();
      theory_.gauges.emplace(type, [gauge, length](Expr part, Expr whole) {
        if (!length) return at_most(gauge(part), gauge(whole));
        return related(equal(length(part), part->syntax->numeral(0)), infix::either,
                       at_most(gauge(whole), gauge(part)));
      });
    }
  }

  void prove_definition(DefinitionId id) {
    if (exported_.contains(id)) {
      model_.functions[id] = exported_[id];
    } else {
      const Expr value = model_.importer().value(id);
      model_.functions[id] = theory_.document.function(value, value.type());
      certifier_.make_transparent(model_[id], value);
    }
    Law law = model_.equation(id);
    Scope scope(theory_);
    scope.enter(law);
    law.proof =
        model_.require(scope.close(equator_.equate_body(scope, law.left(), law.right(), true)), id,
                       "the T term satisfies its equation");
    certifier_.adopt(id, theory_.recorded(law), false);
  }

  void prove_group(Recursion& recursion) {
    const Members& members = recursion.members;
    const std::vector<Law> solved = recursion.solve();
    for (std::size_t node = 0; node < members.size(); ++node) {
      model_.functions[members[node]] = solved[node].left().head();
      certifier_.adopt(members[node], solved[node], true);
    }
    add_bounds(equator_, model_, recursion);

    Scope links(theory_);
    for (const DefinitionId id : members) {
      if (!exported_.contains(id)) continue;
      Law agreement = model_.agreement(id, exported_[id]);
      agreement.proof =
          model_.require(equator_.establish(links, agreement), id, "the T term agrees with it");
      links.add_link(theory_.recorded(agreement));
    }
    if (links.links.empty()) return;
    for (const DefinitionId id : members) {
      if (exported_.contains(id)) model_.functions[id] = exported_[id];
    }
    std::vector<Law> laws;
    for (const DefinitionId id : members)
      laws.push_back(certifier_.carried_over(id, solved[laws.size()], links));
    for (std::size_t node = 0; node < members.size(); ++node) {
      certifier_.adopt(members[node], laws[node], true);
      // Their bounds are proved again, of the functions that later groups mention.
      theory_.bounds.erase(solved[node].left().head());
    }
  }

  Certifier& certifier_;
  Equator& equator_;
  Theory& theory_;
  Model& model_;
  Invariants invariants_;
  Scope copies_;
  std::map<core::Type, Expr> lengths_;
  std::map<DefinitionId, Expr> exported_;  ///< By their sources.
};

}  // namespace

void prove_raised(Certifier& certifier, const translate::Roles& roles) {
  RaisedProgram(certifier, roles).prove();
}

}  // namespace ctc::prove
