#include "translate/explain/bad_loops.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/traversal.hpp"
#include "kernel/rules.hpp"
#include "translate/explain/split_parameters.hpp"
#include "translate/simplify/parameter_names.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

// The error's `loop` has them all.
constexpr std::size_t most_hops_shown = 100;
constexpr std::size_t most_hints = 3;

class LoopAccount {
 public:
  LoopAccount(const Evidence& evidence, std::vector<StepId> loop)
      : evidence_(evidence), program_(evidence.program), loop_(std::move(loop)) {
    // A loop of calls is told from the root of the caller that stands first in the source.
    auto start = loop_.end();
    for (auto at = loop_.begin(); at != loop_.end(); ++at) {
      if (!evidence.links.contains(*at)) continue;
      const auto place = [&](StepId link) { return caller_at(link).location; };
      if (start == loop_.end() || place(*at) < place(*start)) start = at;
    }
    is_of_calls_ = start != loop_.end();
    if (!is_of_calls_) return;
    std::rotate(loop_.begin(), start + 1, loop_.end());
    const auto earlier = std::find_if(loop_.rbegin() + 1, loop_.rend(),
                                      [&](StepId id) { return evidence.links.contains(id); });
    std::rotate(loop_.begin(), earlier.base(), loop_.end());
  }

  /// `advice` takes the place of the hints about threads.
  Error refusal(std::optional<std::vector<Note>> advice) && {
    follow_threads();
    if (advice) hints_ = std::move(*advice);
    Error error(Failure::Refused, hops_.front().location, headline());
    for (const Hop& hop : hops_) {
      if (error.notes.size() == most_hops_shown) {
        error.notes.push_back(
            {{},
             fmt::format("and so on, for {} in all; `ctc check --json` gives every one",
                         hops_.size())});
        break;
      }
      error.notes.push_back({hop.location, in_words(hop)});
    }
    error.notes.push_back({{}, why_no_thread_survives()});
    error.notes.insert(error.notes.end(), hints_.begin(), hints_.end());
    if (!is_of_calls_) {
      error.notes.push_back(
          {{},
           has_data_ ? "a thread falls from the principal of a `cond` or a `case` to its "
                       "predecessor, or to each field that is no function"
                     : "a thread falls where it is the principal N of a `cond`"});
    }
    error.notes.push_back({{}, "--allow-partial lets a program run that may not end"});
    error.loop = std::move(hops_);
    return error;
  }

 private:
  struct Facts {
    std::vector<std::string> names;
    std::map<VariableId, TermId> lets;
  };

  [[nodiscard]] const Step& step(StepId id) const { return evidence_.derivation[id]; }

  [[nodiscard]] const Definition& caller_at(StepId link) const {
    return program_.definitions[evidence_.links.at(link).caller];
  }

  const Facts& facts_of(DefinitionId id) {
    const auto [entry, is_new] = facts_.try_emplace(id);
    Facts& facts = entry->second;
    if (!is_new) return facts;
    facts.names = parameter_names(program_, id);
    facts.names.resize(program_.definitions[id].type.arity());
    std::set<std::string> seen;
    for (const std::string& name : facts.names) {
      if (!seen.insert(name).second) shared_names_.emplace(program_.definitions[id].name, name);
    }
    for (const TermId term : subterms_of(program_, program_.definitions[id].body)) {
      if (const auto* let = program_.as<Let>(term)) facts.lets[let->variable] = let->value;
    }
    return facts;
  }

  void follow_threads() {
    whole_ = identity_arcs(step(loop_.front()).conclusion.context.size());
    Arcs since_hop = whole_;
    for (std::size_t index = 0; index < loop_.size(); ++index) {
      const Step& below = step(loop_[index]);
      const StepId above = loop_[(index + 1) % loop_.size()];
      // Premisses that are one step have one sequent, and so the same threads.
      const auto side = std::ranges::find(below.premisses, above) - below.premisses.begin();
      since_hop = compose(since_hop, ancestry(below, static_cast<std::size_t>(side)));
      const auto link = evidence_.links.find(loop_[index]);
      if (is_of_calls_ && link == evidence_.links.end()) continue;
      Hop& hop = hops_.emplace_back(Hop{below.location, below.label, step(above).label});
      for (std::uint32_t position = 0; position < since_hop.size(); ++position) {
        const Type type = step(above).conclusion.context[position];
        if (type.is_function()) continue;
        has_data_ = has_data_ || type.is_data();
        const Arc arc = since_hop[position];
        hop.numbers.push_back({position, "",
                               arc.is_new() ? std::nullopt : std::optional(arc.source), "",
                               arc.strict});
      }
      if (is_of_calls_) name_call(link->second, hop);
      whole_ = compose(whole_, since_hop);
      since_hop = identity_arcs(since_hop.size());
    }
  }

  void name_call(const Evidence::Link& link, Hop& hop) {
    hop.from = program_.definitions[link.caller].name;
    hop.to = program_.definitions[link.callee].name;
    owners_.insert({{hop.from, link.caller}, {hop.to, link.callee}});
    const auto arguments = spine_of(program_, link.call).arguments;
    for (Passage& number : hop.numbers) {
      number.name = facts_of(link.callee).names[number.position];
      if (number.source) {
        number.source_name = facts_of(link.caller).names[*number.source];
      } else if (hints_.size() < most_hints) {
        const std::string hint = number.position < arguments.size()
                                     ? hint_for(arguments[number.position], link.caller)
                                     : "the arguments that a recursive name is not given where it "
                                       "is written start new threads";
        if (!hint.empty() && hinted_.insert(hint).second) hints_.push_back({{}, hint});
      }
    }
  }

  /// Whether `term` takes a component of a tuple, itself or by a function such as `fst`.
  [[nodiscard]] bool is_projection(TermId term) const {
    if (const auto* global = program_.as<Global>(spine_of(program_, term).head)) {
      const Definition& callee = program_.definitions[global->definition];
      if (callee.derivation) return false;
      term = callee.body;
    }
    const auto* form = program_.as<Case>(term);
    return form != nullptr && program_.type_of(form->scrutinee).is_tuple() &&
           program_.as<Local>(form->arms.front().body) != nullptr;
  }

  /// For an argument that starts a new thread, where the user may have expected an old one.
  std::string hint_for(TermId argument, DefinitionId caller) {
    const auto* local = program_.as<Local>(argument);
    const auto& lets = facts_of(caller).lets;
    if (local != nullptr && lets.contains(local->variable))
      return hint_for(lets.at(local->variable), caller);
    if (const auto* operation = program_.as<Operation>(argument))
      return hint_for(*operation, caller);
    if (program_.as<Construct>(argument) != nullptr) {
      return "constructed data continues a thread only if it rebuilds a value that was matched, "
             "with the same fields; a thread falls from that value to each of its fields";
    }
    if (is_projection(argument)) {
      return "a component starts a new thread unless a pattern names it; take the tuple apart with "
             "`match` before the call";
    }
    if (program_.as<Apply>(argument) == nullptr) return "";
    if (program_.type_of(argument).is_data()) {
      return "the result of a function starts a new thread, even if it is smaller; pass a field "
             "that a pattern has named, or recurse on an extra argument, such as a `size`, as fuel";
    }
    return "the result of a function starts a new thread, even if it is smaller; recurse on an "
           "extra argument, as fuel, that bounds the number of calls";
  }

  [[nodiscard]] std::string hint_for(const Operation& operation, DefinitionId caller) const {
    const Primitive primitive = operation.primitive;
    const auto* subject = program_.as<Local>(operation.operands.front());
    const auto* amount = program_.as<Numeral>(operation.operands.back());
    const bool by_one =
        primitive == Primitive::Predecessor ||
        (primitive == Primitive::Subtract && amount != nullptr && amount->value == 1);
    if (subject != nullptr && (by_one || (primitive == Primitive::Subtract && amount != nullptr))) {
      const std::string& name = program_.variables[subject->variable].name;
      const std::string& owner = program_.definitions[caller].name;
      return by_one ? fmt::format(
                          "in `{1}`, `{0} - 1` is smaller than `{0}` only if that is not 0; test "
                          "it first, "
                          "as in `if {0} == 0 then ... else ...`, or match it against `succ m`",
                          name, owner)
                    : fmt::format(
                          "in `{2}`, `{0} - {1}` continues a thread only where `{0}` has been "
                          "matched that "
                          "far; match it against `m + {1}` and pass `m`",
                          name, amount->value.get_str(), owner);
    }
    if (primitive != Primitive::Subtract && primitive != Primitive::Predecessor &&
        primitive != Primitive::Divide && primitive != Primitive::Remainder)
      return "";
    return "a difference, quotient or remainder starts a new thread, even if it is smaller; "
           "recurse on an extra argument, as fuel, that bounds the number of calls";
  }

  /// A parameter of `owner`, by its name if that is its own alone.
  [[nodiscard]] std::string called(const std::string& owner, const std::string& name,
                                   std::uint32_t position) const {
    if (!name.empty() && !shared_names_.contains({owner, name})) return "`" + name + "`";
    if (is_of_calls_) return place_of_argument(program_, owners_.at(owner), position);
    return fmt::format("position {}", position + 1);
  }

  /// Where both ends of a hop have one name, their parts in it tell them apart.
  [[nodiscard]] std::pair<std::string, std::string> owners_in(const Hop& hop) const {
    if (hop.from != hop.to) return {"`" + hop.from + "`'s", "`" + hop.to + "`'s"};
    if (is_of_calls_) return {"the caller's", "the callee's"};
    return {"the conclusion's", "the premiss's"};
  }

  [[nodiscard]] std::string in_words(const Hop& hop) const {
    const auto [below, above] = owners_in(hop);
    std::vector<std::string> fates;
    for (const Passage& number : hop.numbers) {
      const std::string fate =
          number.source ? fmt::format("{} {} {}", number.falls ? "falls from" : "continues", below,
                                      called(hop.from, number.source_name, *number.source))
                        : "starts a new thread";
      fates.push_back(
          fmt::format("{} {} {}", above, called(hop.to, number.name, number.position), fate));
    }
    return fmt::format("`{}` {} `{}`{}{}", hop.from, is_of_calls_ ? "calls" : "goes to", hop.to,
                       fates.empty() ? "" : ": ", fmt::join(fates, "; "));
  }

  [[nodiscard]] std::string headline() const {
    if (is_of_calls_) {
      return fmt::format("`{}` does not progress: no thread falls round {}", hops_.front().from,
                         hops_.size() == 1 ? "the loop that this call makes"
                                           : fmt::format("this loop of {} calls", hops_.size()));
    }
    std::vector<std::string_view> labels;
    for (const Hop& hop : hops_)
      labels.emplace_back(labels.size() < most_hops_shown ? std::string_view(hop.from) : "...");
    labels.resize(std::min(labels.size(), most_hops_shown + 1));
    return fmt::format(
        "this derivation does not progress: the loop {} -> {} has no progressing thread",
        fmt::join(labels, " -> "), labels.front());
  }

  [[nodiscard]] std::string why_no_thread_survives() const {
    std::set<std::uint32_t> returning;
    for (const auto& orbit : orbits_of(whole_)) returning.insert(orbit.begin(), orbit.end());
    std::vector<std::string> fates;
    for (const Passage& number : hops_.back().numbers) {
      const Arc arc = whole_[number.position];
      std::string fate = " is on a new thread";
      if (returning.contains(number.position)) {
        fate = " comes back no smaller";
      } else if (!arc.is_new()) {
        fate = fmt::format(" {} another {}, on a thread that soon ends",
                           arc.strict ? "falls from" : "continues", has_data_ ? "value" : "number");
      }
      fates.push_back(called(hops_.back().to, number.name, number.position) + fate);
    }
    if (fates.empty()) return "no thread survives: there is no number to follow round the loop";
    return fmt::format("no thread both survives and falls: each time the loop is back at `{}`, {}",
                       hops_.back().to, fmt::join(fates, "; "));
  }

  const Evidence& evidence_;
  const Program& program_;
  std::vector<StepId> loop_;
  bool is_of_calls_ = false;
  bool has_data_ = false;
  std::map<DefinitionId, Facts> facts_;
  std::set<std::pair<std::string, std::string>> shared_names_;  ///< With their owners.
  std::map<std::string, DefinitionId> owners_;
  std::vector<Hop> hops_;
  Arcs whole_;
  std::vector<Note> hints_;
  std::set<std::string> hinted_;
};

}  // namespace

Error refusal_of_loop(const Evidence& evidence, const std::vector<StepId>& loop) {
  return LoopAccount(evidence, loop).refusal(std::nullopt);
}

Error refusal_after_norms(const Evidence& evidence, const std::vector<StepId>& loop,
                          std::vector<Note> advice) {
  return LoopAccount(evidence, loop).refusal(std::move(advice));
}

}  // namespace ctc::translate
