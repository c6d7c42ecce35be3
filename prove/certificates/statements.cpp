#include "prove/certificates/statements.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "prove/certificates/principle.hpp"
#include "prove/certificates/uniqueness.hpp"
#include "prove/coq/printer.hpp"
#include "render/export/transliteration.hpp"
#include "translate/simplify/parameter_names.hpp"

namespace ctc::prove {
namespace {

using core::DefinitionId;

std::string indented(std::string_view words, std::string_view margin) {
  std::string result;
  for (const char letter : words) {
    result += letter;
    if (letter == '\n') result += margin;
  }
  return result;
}

class StatementWriter {
 public:
  explicit StatementWriter(Certifier& certifier)
      : certifier_(certifier),
        document_(certifier.theory.document),
        equations_(certifier.model.equations),
        names_(document_.support.vocabulary.names()),
        written_(equations_.program) {
    for (const auto& [id, body] : equations_.argument.written) written_.definitions[id].body = body;
    const std::set<Expr> exported(certifier.t_constants.begin(), certifier.t_constants.end());
    for (const DefinitionId id : equations_.stated) {
      name_parameters(id);
      const Expr function = certifier.model[id];
      if (exported.contains(function)) continue;
      const std::string& name = written_.definitions[id].name;
      further_[function] = names_.claim(document_.support.vocabulary.dialect().identifier(
          name.empty() ? "step" : name, render::Role::Definition));
    }
  }

  Statements write() && {
    spelled_out_ = names_.claim("spelled_out");
    result_.theorems = fmt::format(
        "\nLocal Notation {} statement :=\n  ltac:(let unfolded := eval red in statement in exact "
        "unfolded) (only parsing).\n",
        spelled_out_);
    for (const auto& [function, name] : further_) {
      result_.theorems += fmt::format(
          "\nDefinition {0} : {1} := {2}.\nLocal Strategy expand [{0}].\n", name,
          document_.support.vocabulary.type_text(function.type()), document_.outside(function));
      result_.lemmas.push_back(function);
    }
    for (const Equations::Group& group : equations_.groups) {
      for (const DefinitionId id : group.members) {
        if (equations_.stated.contains(id))
          add({id}, "_eq", equation_of(id, own_names()), certifier_.proved.at(id).proof);
      }
    }
    add_uniqueness();
    for (std::size_t index = 0; index < equations_.groups.size(); ++index) {
      const auto& [members, is_recursive] = equations_.groups[index];
      if (!is_recursive || equations_.gauges.contains(members.front())) continue;
      const Fact principle =
          induction_principle(certifier_.equator, certifier_.model, certifier_.recursions[index]);
      note_mentions(principle.claim);
      add(members, "_ind", readable_text(principle.claim, document_.support, further_),
          principle.proof);
    }
    return std::move(result_);
  }

 private:
  void name_parameters(DefinitionId id) {
    written_.take_all_arguments(id);
    const std::vector<std::string> names = translate::parameter_names(written_, id);
    for (std::size_t index = 0; index < names.size(); ++index)
      written_.variables[written_.definitions[id].parameters[index]].name = names[index];
  }

  [[nodiscard]] const std::string& name_of(DefinitionId id) const {
    const Expr function = certifier_.model[id];
    return further_.contains(function) ? further_.at(function) : function->words;
  }

  render::Naming own_names() {
    return [this](DefinitionId id) {
      note_mentions(certifier_.model[id]);
      return name_of(id);
    };
  }

  void note_mentions(Expr whole) {
    for (const Expr part : parts_of(whole)) {
      if (further_.contains(part)) mentioned_.insert(part);
    }
  }

  core::TermId call_of(DefinitionId id) {
    return written_.call(id, written_.locals(written_.definitions[id].parameters));
  }

  std::string equation_of(DefinitionId id, const render::Naming& naming) {
    const core::Definition& definition = written_.definitions[id];
    return equation_text(
        written_,
        {definition.parameters, equations_.preconditions_of(id), call_of(id), definition.body},
        own_names(), naming, document_.support);
  }

  void add_uniqueness() {
    const auto [quantified, lemma] = prove_uniqueness(certifier_);
    std::map<DefinitionId, std::string> others;
    std::string words = "forall";
    for (const DefinitionId id : quantified) {
      others[id] = names_.claim(name_of(id) + "'");
      words += fmt::format("{}({} : {})", others.size() > 1 ? "\n  " : " ", others[id],
                           document_.support.vocabulary.type_text(written_.definitions[id].type));
    }
    words += ",\n";
    const render::Naming naming = [&](DefinitionId id) {
      return others.contains(id) ? others[id] : own_names()(id);
    };
    for (const DefinitionId id : quantified)
      words += fmt::format("  ({}) ->\n", indented(equation_of(id, naming), "   "));

    const DefinitionId entry = written_.entry;
    const DefinitionId other = written_.definitions.add(written_.definitions[entry]);
    others[other] = others.extract(entry).mapped();
    words +=
        "  " +
        indented(equation_text(
                     written_,
                     {written_.definitions[entry].parameters, {}, call_of(entry), call_of(other)},
                     naming, naming, document_.support),
                 "  ");
    add({entry}, "_unique", words, lemma);
  }

  /// A theorem for each of `owners`, all with one statement, which mentions what was last noted.
  void add(const Members& owners, std::string_view suffix, const std::string& statement,
           Expr lemma) {
    certifier_.model.require(lemma, owners.front(), "its theorems hold");
    const std::string name =
        names_.claim(fmt::format("{}{}_statement", name_of(owners.front()), suffix));
    std::string parameters;
    std::string applied = name;
    for (const Expr function : std::exchange(mentioned_, {})) {
      parameters += fmt::format(" ({} : {})", further_.at(function),
                                document_.support.vocabulary.type_text(function.type()));
      applied += " " + further_.at(function);
    }
    result_.propositions += fmt::format("\nDefinition {}{} : Prop :=\n  {}.\n", name, parameters,
                                        indented(statement, "  "));
    for (const DefinitionId id : owners) {
      result_.theorems +=
          fmt::format("\nTheorem {} : {} {}.\nProof. exact {}. Qed.\n",
                      names_.claim(name_of(id) + std::string(suffix)), spelled_out_,
                      applied == name ? name : "(" + applied + ")", document_.outside(lemma));
    }
    result_.lemmas.push_back(lemma);
  }

  Certifier& certifier_;
  Document& document_;
  const Equations& equations_;
  text::UniqueNames& names_;
  core::Program written_;
  std::map<Expr, std::string> further_;  ///< The functions that the export does not have.
  std::set<Expr> mentioned_;
  std::string spelled_out_;  ///< So that a theorem's type is its statement, and not the name of it.
  Statements result_;
};

}  // namespace

Statements state_theorems(Certifier& certifier) { return StatementWriter(certifier).write(); }

}  // namespace ctc::prove
