#include "support/random_calls.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "support/size_change.hpp"

namespace ctc::testing {
namespace {

/// Draws calls, each under tests of its own, and keeps those with which the program progresses.
/// Then it may redraw an argument, or add a call unseen.
class CallGenerator {
 public:
  explicit CallGenerator(Choices& choices) : choices_(choices), arities_(1 + choices.below(3)) {
    for (std::size_t& arity : arities_) arity = 1 + choices.below(3);
  }

  JudgedProgram program() && {
    const std::size_t ending = choices_.below(4);
    for (std::size_t tries = 0; tries < 12 && calls_.size() < 4; ++tries) {
      calls_.push_back(new_call());
      if (!progresses()) calls_.pop_back();
    }
    if (ending == 1 || calls_.empty()) {
      calls_.push_back(new_call());
      return {text(), progresses()};
    }
    for (std::size_t tries = 0; ending > 1 && tries < 6; ++tries) {
      Site& call = calls_[choices_.below(calls_.size())];
      const std::size_t position = choices_.below(call.arguments.size());
      call.arguments[position] = new_argument(call, position);
      if (!progresses()) return {text(), false, true};
    }
    return {text(), true};
  }

 private:
  // Past the gaps that are always chains of matches.
  static constexpr std::size_t wide = 67;

  /// What stands between a parameter `xi` and a call.
  struct Guard {
    enum class Kind : std::uint8_t {
      AtLeast,  ///< The pattern `pi + depth`.
      Exactly,  ///< The pattern `depth`.
      Below,    ///< The clause after one with the pattern `_ + wide`.
      Test,     ///< An `if` that counts as matching, to depth 1, or one that does not, to depth 0.
      Rec,      ///< A `rec` that binds `pi`.
    };

    Kind kind = Kind::AtLeast;
    std::size_t depth = 0;
    std::string wrapping = "{1}";  ///< A format of `i` and the call, unless it is a pattern.
  };

  struct Argument {
    std::string text;
    std::size_t source = 0;
    Change change = Change::Unknown;
  };

  struct Site {
    std::size_t from = 0;
    std::size_t to = 0;
    std::size_t style = 0;
    std::vector<Guard> guards{};
    std::vector<Argument> arguments{};
  };

  using Kind = Guard::Kind;

  static constexpr std::size_t under_lambda = 4;
  static constexpr std::size_t through_lets = 5;
  static constexpr std::size_t passed_on = 6;

  Guard new_guard(bool may_be_wide) {
    const std::size_t depth = may_be_wide && choices_.below(4) == 3 ? wide : 1 + choices_.below(3);
    switch (choices_.below(10)) {
      case 4:
        return {Kind::Exactly, depth == wide ? wide : depth - 1};
      case 5:
        return {Kind::Test, 1,
                choices_.among<const char*>(
                    {"(if x{0} then {1} else 0)", "(if x{0} == 0 then 0 else {1})",
                     "(if x{0} != 0 then {1} else 0)", "(if x{0} > 0 then {1} else 0)"})};
      case 6:
        return {Kind::Test, 0,
                choices_.among<const char*>(
                    {"{1}", "(if x{0} > 1 then {1} else 0)", "(if x{0} % 2 then {1} else 0)"})};
      case 7:
        return {Kind::Rec, 0, "(rec x{0} {{ 0 => 0 | succ p{0} with r => r + {1} }})"};
      case 8:
        if (!may_be_wide) return {Kind::Exactly, depth};
        return {Kind::Below, 0,
                fmt::format("(match x{{0}} with | _ + {} => 0 | _ => {{1}} end)", wide)};
      default:
        return {Kind::AtLeast, depth};
    }
  }

  Site new_call() {
    Site call{choices_.below(arities_.size()), choices_.below(arities_.size()), choices_.below(7)};
    // Chains inside each other multiply, so one parameter at most gets a wide pattern.
    const std::size_t widened = choices_.below(4);
    while (call.guards.size() < arities_[call.from])
      call.guards.push_back(new_guard(call.guards.size() == widened));
    while (call.arguments.size() < arities_[call.to])
      call.arguments.push_back(new_argument(call, call.arguments.size()));
    return call;
  }

  /// `text` stands for the parameter `source` less `drop`.
  static Argument lowered_by(std::string text, const Site& call, std::size_t source, long drop) {
    if (drop < 0 || drop > static_cast<long>(call.guards[source].depth)) return {std::move(text)};
    return {std::move(text), source, drop == 0 ? Change::NoLarger : Change::Smaller};
  }

  static Argument numeral(const Site& call, std::size_t position, std::size_t value) {
    std::vector<std::size_t> claims;
    bool is_wide = false;
    for (std::size_t source = 0; source < call.guards.size(); ++source) {
      const Guard& guard = call.guards[source];
      if (guard.kind == Kind::Exactly && guard.depth >= value) claims.push_back(source);
      if (guard.kind == Kind::Below) return {"(x0 * 2)"};  // It would differ from case to case.
      is_wide = is_wide || (guard.kind == Kind::Exactly && guard.depth == wide);
    }
    // A wide pattern gives up its claim if the program progresses without it.
    if (is_wide && claims.size() > 1) return {"(x0 * 2)"};
    if (claims.empty()) return {std::to_string(value)};
    const std::size_t source = std::ranges::count(claims, position) > 0 ? position : claims.front();
    return lowered_by(std::to_string(value), call, source,
                      static_cast<long>(call.guards[source].depth - value));
  }

  Argument new_argument(const Site& call, std::size_t position) {
    const std::size_t source =
        choices_.below(2) == 0 ? position % call.guards.size() : choices_.below(call.guards.size());
    const Guard& guard = call.guards[source];
    const auto depth = static_cast<long>(guard.depth);
    const long amount = choices_.among<long>({1, 0, depth, depth + 1, depth / 2});
    switch (choices_.below(8)) {
      case 0:
      case 1:
        if (guard.kind == Kind::Rec) return {fmt::format("p{}", source), source, Change::Smaller};
        if (guard.kind == Kind::Exactly)
          return numeral(call, position, static_cast<std::size_t>(amount));
        if (guard.kind == Kind::AtLeast) {
          return lowered_by(
              fmt::format(fmt::runtime(amount == 0 ? "p{}" : "(p{} + {})"), source, amount), call,
              source, depth - amount);
        }
        [[fallthrough]];
      case 2:
        return lowered_by(fmt::format("(pred x{})", source), call, source, 1);
      case 3:
        return lowered_by(fmt::format("(x{} - {})", source, std::max(amount, 1L)), call, source,
                          std::max(amount, 1L));
      case 4:
        return numeral(call, position, choices_.below(3));
      case 5:
        return {fmt::format(
            fmt::runtime(choices_.among<const char*>({"(x{} / 2)", "(same x{})", "(succ x{})"})),
            source)};
      default:
        return lowered_by(fmt::format("x{}", source), call, source, 0);
    }
  }

  [[nodiscard]] bool progresses() const {
    std::vector<SizeChange> changes;
    for (const Site& call : calls_) {
      SizeChange& change = changes.emplace_back(call.from, call.to, arities_);
      const std::size_t written = call.arguments.size() - (call.style == passed_on ? 1 : 0);
      for (std::size_t position = 0; position < written; ++position)
        change.matrix[call.arguments[position].source][position] = call.arguments[position].change;
    }
    return terminates_by_size_change(changes);
  }

  static std::string application(const Site& call) {
    std::string lets;
    std::vector<std::string> words{fmt::format("f{}", call.to)};
    for (const Argument& argument : call.arguments) {
      words.push_back(call.style == through_lets ? fmt::format("a{}", words.size())
                                                 : argument.text);
      lets += fmt::format("let {} = {} in ", words.back(), argument.text);
    }
    switch (call.style) {
      case under_lambda:
        return fmt::format("apply (fun y => y + {}) 1", fmt::join(words, " "));
      case through_lets:
        return fmt::format("({}{})", lets, fmt::join(words, " "));
      case passed_on:
        return fmt::format("apply ({}) {}", fmt::join(words.begin(), words.end() - 1, " "),
                           words.back());
      default:
        return fmt::format("{}", fmt::join(words, " "));
    }
  }

  static std::string guarded(const Site& call) {
    std::string text = application(call);
    std::vector<std::string> columns;
    std::vector<std::string> patterns;
    for (std::size_t index = 0; index < call.guards.size(); ++index) {
      const Guard& guard = call.guards[index];
      text = fmt::format(fmt::runtime(guard.wrapping), index, text);
      if (guard.kind != Kind::AtLeast && guard.kind != Kind::Exactly) continue;
      columns.push_back(fmt::format("x{}", index));
      patterns.push_back(guard.kind == Kind::Exactly ? std::to_string(guard.depth)
                                                     : fmt::format("p{} + {}", index, guard.depth));
    }
    if (columns.empty()) return text;
    return fmt::format("match {} with | {} => {} | {} => 0 end", fmt::join(columns, ", "),
                       fmt::join(patterns, ", "), text,
                       fmt::join(std::vector<std::string>(columns.size(), "_"), ", "));
  }

  [[nodiscard]] std::string text() const {
    std::string source = "def same (x : N) = x\ndef apply (g : N -> N) x = g x\n";
    for (std::size_t node = 0; node < arities_.size(); ++node) {
      source += fmt::format("def f{} (", node);
      for (std::size_t index = 0; index < arities_[node]; ++index)
        source += fmt::format("x{} ", index);
      source += ": N) : N = 1\n";
      for (const Site& call : calls_) {
        if (call.from == node) source += "  + " + guarded(call) + "\n";
      }
    }
    return source;
  }

  Choices& choices_;
  std::vector<std::size_t> arities_;
  std::vector<Site> calls_;
};

}  // namespace

JudgedProgram random_judged_program(Choices& choices) { return CallGenerator(choices).program(); }

}  // namespace ctc::testing
