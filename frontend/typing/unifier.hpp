// Types with unknowns, and equations between them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/budget.hpp"
#include "base/store.hpp"
#include "core/type.hpp"

namespace ctc::frontend {

enum class OpenType : std::uint32_t { Naturals };

/// Groups of definitions are numbered in the order in which they are inferred. A schema's variable
/// belongs to its group, and must not get into the type of an earlier one.
using GroupNumber = std::uint32_t;

class Unifier {
 public:
  enum class Outcome : std::uint8_t { Equal, Different, Infinite, Escapes };

  explicit Unifier(Budget budget) : budget_(std::move(budget)) { nodes_.add({}); }

  OpenType unknown(GroupNumber group);
  OpenType variable(GroupNumber group, std::uint32_t position, std::string name);
  OpenType arrow(OpenType domain, OpenType codomain);
  OpenType data(core::DataId declaration, std::vector<OpenType> arguments);
  OpenType from(core::Type type);
  OpenType from(const core::FieldType& field, std::span<const OpenType> parameters);

  /// Its declaration, if it is known by now to be data.
  std::optional<core::DataId> as_data(OpenType type);

  struct Arrow {
    OpenType domain;
    OpenType codomain;
  };

  /// The parts of `type`, which becomes an arrow if it is still unknown. Nothing if it cannot be.
  std::optional<Arrow> split(OpenType type);

  Outcome unify(OpenType left, OpenType right);

  /// Makes every unknown that is left N.
  void settle();

  /// `type` with the variables of its group replaced, by position.
  OpenType substitute(OpenType type, std::span<const OpenType> values);
  core::Type ground(OpenType type, std::span<const core::Type> values);

  /// In the user's syntax, with `_` for what is unknown, cut short after about `room` bytes.
  std::string show(OpenType type, std::size_t room = 400);

 private:
  enum class Kind : std::uint8_t { Naturals, Unknown, Variable, Arrow, Data, Solved };

  struct Node {
    Kind kind = Kind::Naturals;
    OpenType equal{};               ///< What a solved node equals.
    std::vector<OpenType> parts{};  ///< An arrow's domain and codomain, or the arguments of data.
    core::DataId declaration{};
    GroupNumber group = 0;
    std::uint32_t position = 0;
    std::uint32_t visit = 0;
    std::string name{};
  };

  OpenType find(OpenType type);
  Outcome solve(OpenType unknown, OpenType value);
  Outcome admit(OpenType unknown, OpenType part);
  void append(OpenType type, core::Tightness wanted, std::size_t room, std::string& text);

  template <class Result, class Leaf, class Join>
  Result fold(OpenType type, std::unordered_map<OpenType, Result>& known, const Leaf& leaf,
              const Join& join);

  Budget budget_;
  Store<OpenType, Node> nodes_;
  std::uint32_t settled_ = 0;
  std::uint32_t visit_ = 0;
};

}  // namespace ctc::frontend
