#include "frontend/printing/naming.hpp"

#include <algorithm>
#include <iterator>

#include "base/text/unicode.hpp"
#include "frontend/syntax/lexer.hpp"

namespace ctc::frontend {

using core::TermId;
using core::VariableId;

namespace {

bool is_latin_capital(char letter) { return letter >= 'A' && letter <= 'Z'; }

std::string uncapitalised(std::string name) {
  if (is_latin_capital(name.front())) name.front() = static_cast<char>(name.front() - 'A' + 'a');
  const bool needs_mark = is_keyword(name) || text::is_upper_case(text::first_character(name).code);
  return needs_mark ? "_" + name : name;
}

std::string usual_name_at(core::Type type) {
  if (!type.is_data()) return type.is_number() ? "n" : "f";
  if (type.is_list()) return "xs";
  if (type.is_tuple()) return "p";
  const char initial = declaration_of(type.declaration()).name.front();
  return is_latin_capital(initial) ? uncapitalised({initial}) : "d";
}

}  // namespace

std::string LocalNames::wanted_by(VariableId variable) const {
  std::string name = program_.variables[variable].name;
  if (const auto others = spelled_by_.find(variable); others != spelled_by_.end()) {
    for (const VariableId other : others->second) {
      if (name.empty() && program_.type_of(other) == program_.type_of(variable))
        name = program_.variables[other].name;
    }
  }
  return name;
}

void LocalNames::rebuild(std::span<const VariableId> chain) {
  for (std::size_t index = 0; index + 1 < chain.size(); ++index) {
    spellings_[chain[index]] = {chain.back(), chain.size() - 1 - index};
    spelled_by_[chain.back()].push_back(chain[index]);
  }
}

void LocalNames::rebuild(VariableId whole, Built built, std::span<const VariableId> parts) {
  if (parts.empty()) return;
  built_[whole] = std::move(built);
  for (const VariableId part : parts) spelled_by_[part].push_back(whole);
}

const LocalNames::Built* LocalNames::as_built(VariableId variable) const {
  const auto found = built_.find(variable);
  return found != built_.end() ? &found->second : nullptr;
}

LocalNames::Spelling LocalNames::spelling_of(VariableId variable) const {
  const auto found = spellings_.find(variable);
  return found != spellings_.end() ? found->second : Spelling{variable};
}

bool LocalNames::is_used(VariableId variable, TermId scope) {
  const auto occurs = [&](VariableId candidate) { return free_.occurs(candidate, scope); };
  const auto others = spelled_by_.find(variable);
  return occurs(variable) ||
         (others != spelled_by_.end() && std::ranges::any_of(others->second, occurs));
}

bool LocalNames::is_free(const std::string& name, std::span<const VariableId> siblings,
                         TermId scope) {
  if (globals_.contains(name) || data_.is_constructor(name)) return false;
  const auto& holders = holders_[name];
  return holders.empty() ||
         (!is_used(holders.back(), scope) && std::ranges::count(siblings, holders.back()) == 0);
}

void LocalNames::bind(std::span<const VariableId> variables, TermId scope, Binder binder) {
  // Variables with names of their own choose first.
  const auto is_named = [&](VariableId variable) {
    return !program_.variables[variable].name.empty();
  };
  std::vector<VariableId> in_turn;
  std::ranges::copy_if(variables, std::back_inserter(in_turn), is_named);
  std::ranges::remove_copy_if(variables, std::back_inserter(in_turn), is_named);
  for (const VariableId variable : in_turn) {
    const std::string& own = program_.variables[variable].name;
    std::string name = "_";
    if (!own.empty() || is_used(variable, scope)) {
      std::string stem = wanted_by(variable);
      if (stem.empty()) stem = usual_name_at(program_.type_of(variable));
      if (binder == Binder::Pattern && program_.type_of(variable).is_data())
        stem = uncapitalised(std::move(stem));
      name = stem;
      for (unsigned suffix = 1; !is_free(name, variables, scope); ++suffix) {
        name = stem + std::to_string(suffix);
      }
    }
    holders_[name].push_back(variable);
    chosen_[variable] = std::move(name);
  }
}

void LocalNames::unbind(std::span<const VariableId> variables) {
  for (const VariableId variable : variables) {
    holders_[of(variable)].pop_back();
    if (const auto others = spelled_by_.extract(variable)) {
      for (const VariableId other : others.mapped()) {
        spellings_.erase(other);
        built_.erase(other);
      }
    }
  }
}

}  // namespace ctc::frontend
