#include "render/export/dialects.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <span>

#include "base/text/unicode.hpp"

namespace ctc::render {
namespace {

constexpr std::string_view agda_words =
    " abstract codata coinductive constructor data do eta field forall hiding import in inductive "
    "infix infixl infixr instance interleaved let macro module mutual opaque open overlap pattern "
    "postulate primitive private public quote quoteTerm record renaming rewrite syntax tactic to "
    "unfolding unquote unquoteDecl unquoteDef using variable where with Set Prop Setω SSet ℕ zero "
    "suc Builtin eta-equality no-eta-equality ";

struct Letters {
  char32_t first;
  char32_t last;
};

/// What Unicode has added to its first plane since 12.1, the version of GHC 9.0 and so of the Agda
/// that is built with it.
constexpr auto too_new_for_ghc = std::to_array<Letters>({{0x870, 0x88F},
                                                         {0x8B5, 0x8B5},
                                                         {0x8BE, 0x8C9},
                                                         {0xC5C, 0xC5D},
                                                         {0xCDC, 0xCDD},
                                                         {0xD04, 0xD04},
                                                         {0x170D, 0x170D},
                                                         {0x171F, 0x171F},
                                                         {0x1B4C, 0x1B4C},
                                                         {0x1C89, 0x1C8F},
                                                         {0x2C2F, 0x2C2F},
                                                         {0x2C5F, 0x2C5F},
                                                         {0x31BB, 0x31BF},
                                                         {0x4DB6, 0x4DBF},
                                                         {0x9FF0, 0x9FFF},
                                                         {0xA7C0, 0xA7C1},
                                                         {0xA7C7, 0xA7F6},
                                                         {0xAB68, 0xAB6F}});

/// The further letters that Coq 8.16 lacks.
constexpr auto too_new_for_coq = std::to_array<Letters>(
    {{0x560, 0x560},   {0x588, 0x588},   {0x5EF, 0x5EF},   {0x860, 0x86A},   {0x9FC, 0x9FC},
     {0xE86, 0xE86},   {0xE89, 0xE89},   {0xE8C, 0xE8C},   {0xE8E, 0xE93},   {0xE98, 0xE98},
     {0xEA0, 0xEA0},   {0xEA8, 0xEA9},   {0xEAC, 0xEAC},   {0x1878, 0x1878}, {0x1C90, 0x1CBF},
     {0x1CF2, 0x1CF3}, {0x1CFA, 0x1CFA}, {0x1FFC, 0x1FFC}, {0x312E, 0x312F}, {0x9FD6, 0x9FEF},
     {0xA7AF, 0xA7AF}, {0xA7B8, 0xA7C6}, {0xA8FE, 0xA8FE}, {0xAB66, 0xAB67}});

bool is_in(std::span<const Letters> ranges, char32_t code) {
  return std::ranges::any_of(
      ranges, [&](Letters range) { return code >= range.first && code <= range.last; });
}

bool is_subscript(char32_t code) { return code >= U'₀' && code <= U'₉'; }

/// Keeps what the three languages take in a name, unless it is `lacking`, and writes other
/// characters by number.
std::string portable(std::string_view name, std::span<const Letters> lacking = {}) {
  std::string result;
  while (!name.empty()) {
    const auto [code, length] = text::first_character(name);
    const bool is_modifier = code >= 0x2B0 && code < 0x370;
    const bool is_known = code < 0x10000 && !is_in(too_new_for_ghc, code) && !is_in(lacking, code);
    const bool is_kept =
        code < 0x80 || is_subscript(code) || (is_known && !is_modifier && text::starts_name(code));
    result +=
        is_kept ? std::string(name.substr(0, length)) : fmt::format("u{:x}", std::uint32_t{code});
    name.remove_prefix(length);
  }
  return result;
}

bool is_plain(std::string_view word, std::string_view others) {
  return !word.empty() && std::isalpha(static_cast<unsigned char>(word.front())) != 0 &&
         std::ranges::all_of(word, [&](char letter) {
           return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
                  others.find(letter) != std::string_view::npos;
         });
}

/// In Agda `_` makes an operator, whose parts must be names themselves.
bool is_agda_operator(std::string_view name) {
  const std::size_t gap = name.find('_');
  const std::string_view part = name.substr(0, gap);
  return is_plain(part, "-'") && !text::is_among(part, agda_words) &&
         (gap == std::string_view::npos || is_agda_operator(name.substr(gap + 1)));
}

bool consists_of(std::string_view word, bool (*belongs)(char32_t)) {
  while (!word.empty() && belongs(text::first_character(word).code))
    word.remove_prefix(text::first_character(word).length);
  return word.empty();
}

/// Like `Set1` or `Prop₂`. A variable may hide one, but a definition may not.
bool is_agda_universe(std::string_view name) {
  return std::ranges::any_of(std::array<std::string_view, 2>{"Set", "Prop"}, [&](auto sort) {
    if (!name.starts_with(sort)) return false;
    const std::string_view level = name.substr(sort.size());
    return consists_of(level, text::is_digit) || consists_of(level, is_subscript);
  });
}

std::string agda_identifier(std::string_view name, Role role) {
  std::string result = portable(name);
  if (role != Role::Variable && is_agda_universe(result)) return result + "-2";
  // Nothing comes after the entry to be misread as a use of its operator.
  if (role == Role::Entry && is_agda_operator(result)) return result;
  std::ranges::replace(result, '_', '-');
  return result.starts_with('-') ? "x" + result : result;
}

std::string agda_opening(std::string_view stem) {
  // Agda names a module called `_` after its file.
  return fmt::format(
      "{{-# OPTIONS --safe #-}}\nmodule {} where\n\n"
      "open import Agda.Builtin.Nat as Builtin using (zero; suc; _+_; _-_; _*_) renaming (Nat to "
      "ℕ)\n",
      is_agda_operator(stem) ? stem : "_");
}

std::string haskell_identifier(std::string_view name, Role role) {
  if (role == Role::Data) {
    const std::string kept = portable(name);
    return (text::is_upper_case(text::first_character(kept).code) ? "" : "D_") + kept;
  }
  const char32_t first = text::first_character(name).code;
  return (first == '_' || text::is_lower_case(first) ? "" : "_") + portable(name);
}

std::string haskell_module(std::string_view stem) {
  std::string name(is_plain(stem, "_") ? stem : "Exported");
  name.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(name.front())));
  return name;
}

/// A module's own definitions go by its name too, so the prelude must go by another.
std::string_view haskell_prelude_alias(std::string_view stem) {
  return haskell_module(stem) == "P" ? "Base" : "P";
}

std::string haskell_opening(std::string_view stem) {
  const std::string name = haskell_module(stem);
  // GHC would take a file called Prelude.hs for the prelude, unless it is told the package.
  const bool hides_prelude = name == "Prelude";
  // A module called Main would have to be a program.
  return fmt::format(
      "{0}module {1} where\n\nimport Numeric.Natural (Natural)\nimport {2}Prelude ((*), (+))\n"
      "import qualified {2}Prelude as {3}\n",
      hides_prelude ? "{-# LANGUAGE NoImplicitPrelude, PackageImports #-}\n" : "",
      name == "Main" || hides_prelude ? "Exported" : name, hides_prelude ? "\"base\" " : "",
      haskell_prelude_alias(stem));
}

std::string haskell_support(std::string_view definition, std::string_view stem) {
  std::string result;
  for (; !definition.empty(); definition.remove_prefix(1))
    result += definition.starts_with("P.") ? haskell_prelude_alias(stem) : definition.substr(0, 1);
  return result;
}

Dialect coq() {
  return {
      .language = Language::Coq,
      .opening = [](std::string_view) { return std::string("(* Needs only Coq's prelude. *)\n"); },
      .identifier = [](std::string_view name, Role) { return portable(name, too_new_for_coq); },
      .reserved =
          " _ Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem "
          "Type Variable Inline Eval IF as at by cofix else end exists exists2 fix for forall fun "
          "if in let match return struct then using where with nat O S ",
      .separator = "_",
      .naturals = "nat",
      .arrow = "->",
      .successor = "S",
      .comment = "(* {} *)\n",
      .definition = "Definition {0}{2} : {3} :=",
      .terminator = ".",
      .binder = " ({} : {})",
      .lambda = "fun{} =>",
      .let = "let {} : {} :=",
      .let_end = " in",
      .support =
          {
              {"rec",
               "Fixpoint t_rec {A : Type} (base : A) (step : nat -> A -> A) (n : nat) : A :=\n  "
               "match n with O => base | S p => step p (t_rec base step p) end."},
              {"pred", "Definition t_pred (x : nat) : nat := Nat.pred x."},
              {"not", "Definition t_not (x : nat) : nat := 1 - x."},
              {"sub", "Definition t_sub (x y : nat) : nat := x - y."},
              {"div", "Definition t_div (x y : nat) : nat := Nat.div x y."},
              {"mod",
               "Definition t_mod (x y : nat) : nat := match y with O => x | S _ => Nat.modulo x y "
               "end."},
              {"pow", "Definition t_pow (x y : nat) : nat := Nat.pow x y."},
              {"min", "Definition t_min (x y : nat) : nat := Nat.min x y."},
              {"max", "Definition t_max (x y : nat) : nat := Nat.max x y."},
              {"eq", "Definition t_eq (x y : nat) : nat := if Nat.eqb x y then 1 else 0."},
              {"ne", "Definition t_ne (x y : nat) : nat := if Nat.eqb x y then 0 else 1."},
              {"lt", "Definition t_lt (x y : nat) : nat := if Nat.ltb x y then 1 else 0."},
              {"le", "Definition t_le (x y : nat) : nat := if Nat.leb x y then 1 else 0."},
              {"gt", "Definition t_gt (x y : nat) : nat := if Nat.ltb y x then 1 else 0."},
              {"ge", "Definition t_ge (x y : nat) : nat := if Nat.leb y x then 1 else 0."},
              {"and",
               "Definition t_and (x y : nat) : nat := match x with O => 0 | S _ => Nat.min 1 y "
               "end."},
              {"or",
               "Definition t_or (x y : nat) : nat := match x with O => Nat.min 1 y | S _ => 1 "
               "end."},
          },
      .data = {.opening_of_lists = "\nLocal Open Scope list_scope.\n",
               .list = "list",
               .times = " * ",
               .nil = "nil",
               .cons = "::",
               .comma = ",",
               .generated_suffixes = {"_rect", "_ind", "_rec", "_sind"}}};
}

Dialect agda() {
  return {
      .language = Language::Agda,
      .opening = agda_opening,
      .identifier = agda_identifier,
      .reserved = agda_words,
      .separator = "-",
      .naturals = "ℕ",
      .arrow = "→",
      .successor = "suc",
      .comment = "-- {}\n",
      .definition = "{0} : {1}\n{0}{4} =",
      .terminator = "",
      .binder = " ({} : {})",
      .lambda = "λ{} →",
      .let = "",
      .let_end = "",
      .has_mixfix = true,
      .support =
          {
              {"rec",
               "t-rec : {A : Set} → A → (ℕ → A → A) → ℕ → A\nt-rec base step zero = base\nt-rec "
               "base step (suc n) = step n (t-rec base step n)"},
              {"cond",
               "t-cond : {A : Set} → ℕ → A → (ℕ → A) → A\nt-cond zero a f = a\nt-cond (suc n) a f "
               "= f n"},
              {"let", "t-let : {A B : Set} → A → (A → B) → B\nt-let x f = f x"},
              {"pred", "t-pred : ℕ → ℕ\nt-pred x = x - 1"},
              {"not", "t-not : ℕ → ℕ\nt-not x = 1 - x"},
              {"sub", "t-sub : ℕ → ℕ → ℕ\nt-sub x y = x - y"},
              {"div",
               "t-div : ℕ → ℕ → ℕ\nt-div x zero = 0\nt-div x (suc y) = Builtin.div-helper 0 y x y"},
              {"mod",
               "t-mod : ℕ → ℕ → ℕ\nt-mod x zero = x\nt-mod x (suc y) = Builtin.mod-helper 0 y x y"},
              {"pow", "t-pow : ℕ → ℕ → ℕ\nt-pow x zero = 1\nt-pow x (suc y) = x * t-pow x y"},
              {"min", "t-min : ℕ → ℕ → ℕ\nt-min x y = x - (x - y)"},
              {"max", "t-max : ℕ → ℕ → ℕ\nt-max x y = x + (y - x)"},
              {"eq", "t-eq : ℕ → ℕ → ℕ\nt-eq x y = 1 - ((x - y) + (y - x))"},
              {"ne", "t-ne : ℕ → ℕ → ℕ\nt-ne x y = 1 - (1 - ((x - y) + (y - x)))"},
              {"lt", "t-lt : ℕ → ℕ → ℕ\nt-lt x y = 1 - (suc x - y)"},
              {"le", "t-le : ℕ → ℕ → ℕ\nt-le x y = 1 - (x - y)"},
              {"gt", "t-gt : ℕ → ℕ → ℕ\nt-gt x y = 1 - (suc y - x)"},
              {"ge", "t-ge : ℕ → ℕ → ℕ\nt-ge x y = 1 - (y - x)"},
              {"and", "t-and : ℕ → ℕ → ℕ\nt-and zero y = 0\nt-and (suc x) y = 1 - (1 - y)"},
              {"or", "t-or : ℕ → ℕ → ℕ\nt-or zero y = 1 - (1 - y)\nt-or (suc x) y = 1"},
          },
      .data = {
          .opening_of_lists = "\nopen import Agda.Builtin.List using (List; []; _∷_)\n",
          .opening_of_pairs = "\nopen import Agda.Builtin.Sigma using (Σ; _,_)\n\n"
                              "infixr 2 _×_\n_×_ : Set → Set → Set\nA × B = Σ A (λ _ → B)\n",
          .list = "List",
          .pair = "Σ",
          .times = " × ",
          .nil = "[]",
          .cons = "∷",
          .comma = " ,",
          .support = {
              {"match", "t-match : {A : Set} → A → (B : Set) → (A → B) → B\nt-match x _ f = f x"},
              {"the", "t-the : (A : Set) → A → A\nt-the _ x = x"},
          }}};
}

Dialect haskell() {
  return {
      .language = Language::Haskell,
      .opening = haskell_opening,
      .identifier = haskell_identifier,
      .localised = haskell_support,
      .reserved =
          " _ case class data default deriving do else forall foreign if import in infix infixl "
          "infixr instance let mdo module newtype of proc rec then type where ",
      .separator = "_",
      .naturals = "Natural",
      .arrow = "->",
      // With `succ`, the type of an argument that is never used would have no default.
      .successor = "(1 +)",
      .comment = "-- {}\n",
      .definition = "{0} :: {1}\n{0}{4} =",
      .terminator = "",
      .binder = " {0}",
      .lambda = "\\{} ->",
      .let = "let {{ {0} :: {1}; {0} =",
      .let_end = " } in",
      .support =
          {
              {"rec",
               "t_rec :: a -> (Natural -> a -> a) -> Natural -> a\nt_rec base step n = if n P.== 0 "
               "then base else step (P.pred n) (t_rec base step (P.pred n))"},
              {"cond",
               "t_cond :: Natural -> a -> (Natural -> a) -> a\nt_cond n a f = if n P.== 0 then a "
               "else "
               "f (P.pred n)"},
              {"pred", "t_pred :: Natural -> Natural\nt_pred x = if x P.== 0 then 0 else P.pred x"},
              {"not", "t_not :: Natural -> Natural\nt_not x = if x P.== 0 then 1 else 0"},
              {"sub",
               "t_sub :: Natural -> Natural -> Natural\nt_sub x y = if x P.< y then 0 else x P.- "
               "y"},
              {"div",
               "t_div :: Natural -> Natural -> Natural\nt_div x y = if y P.== 0 then 0 else P.div "
               "x y"},
              {"mod",
               "t_mod :: Natural -> Natural -> Natural\nt_mod x y = if y P.== 0 then x else P.mod "
               "x y"},
              {"pow", "t_pow :: Natural -> Natural -> Natural\nt_pow x y = x P.^ y"},
              {"min", "t_min :: Natural -> Natural -> Natural\nt_min x y = P.min x y"},
              {"max", "t_max :: Natural -> Natural -> Natural\nt_max x y = P.max x y"},
              {"eq", "t_eq :: Natural -> Natural -> Natural\nt_eq x y = if x P.== y then 1 else 0"},
              {"ne", "t_ne :: Natural -> Natural -> Natural\nt_ne x y = if x P./= y then 1 else 0"},
              {"lt", "t_lt :: Natural -> Natural -> Natural\nt_lt x y = if x P.< y then 1 else 0"},
              {"le", "t_le :: Natural -> Natural -> Natural\nt_le x y = if x P.<= y then 1 else 0"},
              {"gt", "t_gt :: Natural -> Natural -> Natural\nt_gt x y = if x P.> y then 1 else 0"},
              {"ge", "t_ge :: Natural -> Natural -> Natural\nt_ge x y = if x P.>= y then 1 else 0"},
              {"and",
               "t_and :: Natural -> Natural -> Natural\nt_and x y = if x P.== 0 then 0 else P.min "
               "1 y"},
              {"or",
               "t_or :: Natural -> Natural -> Natural\nt_or x y = if x P.== 0 then P.min 1 y else "
               "1"},
          },
      // Wider tuples cannot be shown or compared.
      .data = {.nil = "[]", .cons = ":", .comma = ",", .widest_tuple = 15}};
}

}  // namespace

const Dialect& dialect_named(std::string_view language) {
  static const std::map<std::string_view, Dialect> dialects{
      {"coq", coq()}, {"agda", agda()}, {"haskell", haskell()}};
  return dialects.at(language);
}

}  // namespace ctc::render
