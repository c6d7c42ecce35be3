#include "prove/coq/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "prove/coq/printer.hpp"

namespace ctc::embedded {
std::string_view coq_basics();
std::string_view coq_tables();
std::string_view coq_division();
std::string_view coq_powers();
std::string_view coq_numerals();
std::string_view coq_recursion();
}  // namespace ctc::embedded

namespace ctc::prove {
namespace {

/// Coq unfolds the constant with the lower rank, and by default a rank is 0.
constexpr std::size_t highest_rank = 10'000'000;

constexpr std::array schemes{"_rect", "_ind", "_rec", "_sind"};

std::string_view text_of_chapter(Chapter chapter) {
  switch (chapter) {
    case Chapter::Basics:
      return embedded::coq_basics();
    case Chapter::Tables:
      return embedded::coq_tables();
    case Chapter::Division:
      return embedded::coq_division();
    case Chapter::Powers:
      return embedded::coq_powers();
    case Chapter::Numerals:
      return embedded::coq_numerals();
    case Chapter::Recursion:
      return embedded::coq_recursion();
    case Chapter::Extensionality:
      break;
  }
  return "Definition extensionality := @FunctionalExtensionality.functional_extensionality.\n";
}

std::string_view modules_for(Chapter chapter) {
  if (chapter == Chapter::Basics) return " PeanoNat Lia";
  if (chapter == Chapter::Recursion) return " Bool List Wf_nat Compare_dec";
  const bool is_extensional = chapter == Chapter::Extensionality || chapter == Chapter::Tables;
  return is_extensional ? " FunctionalExtensionality" : "";
}

std::string ranking(std::size_t rank, std::string_view names) {
  return fmt::format("Local Strategy {} [{}].\n", rank, names);
}

}  // namespace

Document::Document(Syntax& nodes, render::Support& exported)
    : syntax(nodes),
      support(exported),
      module_(support.vocabulary.names().claim("Proofs")),
      library_(support.vocabulary.names().claim("Ctc")) {}

Expr Document::library(std::string_view name, Chapter chapter) {
  const Expr constant = syntax.name(fmt::format("{}.{}", library_, name));
  chapters_[constant] = chapter;
  return constant;
}

Expr Document::exported(const std::string& name, core::Type type) {
  return exported_.emplace_back(syntax.name(name, type));
}

Expr Document::add(std::string_view stem, std::optional<core::Type> type, Item item) {
  const Expr name = syntax.name(
      support.vocabulary.names().claim(fmt::format("{}{}", stem, items_.size() + 1)), type);
  items_[name] = std::move(item);
  return name;
}

Expr Document::function(Expr value, core::Type type) {
  return add("function", type, {.value = value, .is_ranked = true});
}

Expr Document::definition(Expr value) { return add("part", {}, {.value = value}); }

Expr Document::lemma(Expr statement, Expr proof) {
  return proof ? add("lemma", {}, {statement, proof}) : Expr();
}

Expr Document::by_tactics(Expr statement, const Exprs& tactics) {
  Expr& known = by_statement_[statement];
  if (!known) known = add("fact", {}, {statement, {}, tactics});
  return known;
}

Document::Inductive Document::names_for_inductive(std::string_view stem, std::size_t constructors) {
  text::UniqueNames& names = support.vocabulary.names();
  Inductive result;
  while (!result.type || std::ranges::any_of(schemes, [&](const char* suffix) {
    return names.is_taken(result.type->words + suffix);
  }))
    result.type = add(stem, {}, {});
  for (std::size_t index = 0; index < constructors; ++index) {
    result.constructors.push_back(
        syntax.name(names.claim(fmt::format("{}_{}", result.type->words, index))));
  }
  return result;
}

Document::Inductive Document::inductive(const std::vector<std::vector<core::Type>>& constructors) {
  Inductive result = names_for_inductive("call", constructors.size());
  result.eliminator = syntax.name(result.type->words + schemes.front());
  std::string words = fmt::format("Inductive {} : Type :=", result.type->words);
  for (std::size_t index = 0; index < constructors.size(); ++index) {
    words += "\n  | " + result.constructors[index]->words;
    for (const core::Type field : constructors[index])
      words += fmt::format(" (_ : {})", support.vocabulary.type_text(field));
  }
  for (const Expr name : result.constructors + Exprs{result.eliminator})
    owners_[name] = result.type;
  items_[result.type].verbatim = words + ".\n";
  return result;
}

Document::Inductive Document::predicate(std::size_t rules) {
  Inductive result = names_for_inductive("holds", rules);
  result.eliminator = syntax.name(result.type->words + "_ind");
  return result;
}

void Document::define(const std::vector<Rules>& group) {
  // A new item, so that it comes after all that the rules mention.
  const Expr owner = add("predicates", {}, {});
  auto& clauses = items_[owner].clauses;
  for (const auto& [predicate, sort, statements] : group) {
    const std::string_view keyword = clauses.empty() ? "Inductive" : "\nwith";
    clauses.emplace_back(fmt::format("{} {} : ", keyword, predicate.type->words), sort);
    for (std::size_t index = 0; index < statements.size(); ++index) {
      clauses.emplace_back(fmt::format("{}\n  | {} : ", index == 0 ? " :=" : "",
                                       predicate.constructors[index]->words),
                           statements[index]);
    }
    for (const Expr name : predicate.constructors + Exprs{predicate.type, predicate.eliminator})
      owners_[name] = owner;
  }
}

std::set<Expr> Document::needed_by(const Exprs& wanted) const {
  std::set<Expr> seen;
  for (Exprs pending = wanted; !pending.empty();) {
    const Expr next = pending.back();
    pending.pop_back();
    if (!next || !seen.insert(next).second) continue;
    pending.insert(pending.end(), next->parts.begin(), next->parts.end());
    if (const auto owner = owners_.find(next); owner != owners_.end())
      pending.push_back(owner->second);
    const auto item = items_.find(next);
    if (item == items_.end()) continue;
    pending = std::move(pending) + item->second.tactics +
              Exprs{item->second.statement, item->second.value};
    for (const auto& [words, type] : item->second.clauses) pending.push_back(type);
  }
  std::erase_if(seen, [](Expr part) { return !part->parts.empty(); });
  return seen;
}

std::string Document::library_text(const std::set<Expr>& needed) {
  std::set<Chapter> chapters{Chapter::Basics};
  for (const auto& [name, chapter] : chapters_) {
    if (needed.contains(name)) chapters.insert(chapter);
  }
  std::string modules;
  std::string words;
  for (const Chapter chapter : chapters) {
    modules += modules_for(chapter);
    words += fmt::format("{}\n", text_of_chapter(chapter));
  }
  return fmt::format(
      "From Coq Require{0}.\n\nModule {1}.\nLocal Unset Lia Cache.\nLocal Unset Nia "
      "Cache.\n\nModule {2}.\n{3}End {2}.\n\n",
      modules, module_, library_, words);
}

std::string Document::ranks_text(const std::set<Expr>& needed) {
  std::string words =
      ranking(highest_rank,
              "Coq.Init.Nat.add Coq.Init.Nat.sub Coq.Init.Nat.mul Coq.Init.Nat.div\n  "
              "Coq.Init.Nat.modulo Coq.Init.Nat.pow Coq.Init.Nat.min Coq.Init.Nat.max\n  "
              "Coq.Init.Nat.pred Coq.Init.Nat.of_num_uint");
  std::set<std::string> supporting;
  std::string sizes;
  for (const Expr leaf : needed) {
    if (leaf->kind != Kind::Primitive && leaf->kind != Kind::Recursor && leaf->kind != Kind::Size)
      continue;
    const core::Type subject =
        leaf.type().after(leaf->kind == Kind::Recursor ? handlers_of(leaf) : 0).domain();
    if (leaf->kind == Kind::Size) {
      const std::string function = support.size_for(subject);
      supporting.insert(function.substr(0, function.find(' ')));
      sizes_[leaf] = support.vocabulary.names().claim("size");
      sizes += fmt::format("Definition {} : {} := {}.\n", sizes_[leaf],
                           support.vocabulary.type_text(leaf.type()), function);
    } else if (leaf->kind == Kind::Recursor) {
      supporting.insert(subject.is_number() ? support.named("rec") : support.recursor_for(subject));
    } else if (const std::string_view name = name_of(static_cast<core::Primitive>(leaf->index));
               support.vocabulary.dialect().support.contains(name)) {
      supporting.insert(support.named(name));
    }
  }
  for (const std::string& name : supporting) words += ranking(highest_rank - 1, name);
  for (std::size_t index = 0; index < exported_.size(); ++index)
    words += ranking(highest_rank - 2 - index, exported_[index]->words);
  return words + sizes;
}

std::string Document::text_of(Expr name, const Item& item) {
  if (!item.verbatim.empty()) return item.verbatim;
  const auto text = [&](Expr part) { return explicit_text(part, support, sizes_); };
  if (!item.clauses.empty()) {
    std::string words;
    for (const auto& [opening, type] : item.clauses) words += opening + text(type);
    return words + ".\n";
  }
  if (!item.statement) {
    const std::string type = name->type ? " : " + support.vocabulary.type_text(name.type()) : "";
    return fmt::format("Definition {}{} :=\n  {}.\n", name->words, type, text(item.value));
  }
  std::string words = fmt::format("Lemma {} :\n  {}.\n", name->words, text(item.statement));
  if (item.value) return words + fmt::format("Proof. exact (\n  {}).\nQed.\n", text(item.value));
  words += "Proof.";
  for (const Expr tactic : item.tactics) words += fmt::format(" {}.", text(tactic));
  return words + " Qed.\n";
}

std::string Document::text_for(const Exprs& wanted) {
  const std::set<Expr> needed = needed_by(wanted);
  std::string words = library_text(needed) + ranks_text(needed);
  std::size_t rank = highest_rank - 2 - exported_.size();
  for (const auto& [name, item] : items_) {
    if (!needed.contains(name) || owners_.contains(name)) continue;
    words += "\n" + text_of(name, item);
    if (item.is_ranked) words += ranking(rank--, name->words);
  }
  return words + fmt::format("\nEnd {}.\n", module_);
}

std::string Document::outside(Expr name) const {
  return items_.contains(name) ? fmt::format("{}.{}", module_, name->words) : name->words;
}

}  // namespace ctc::prove
