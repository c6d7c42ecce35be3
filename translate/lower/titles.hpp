// What lowering calls the definitions and variables that it makes, and where its messages point.
//
// Nothing here affects what the result computes. A shape keeps the title that it gets first.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "core/program.hpp"
#include "translate/lower/shapes.hpp"

namespace ctc::translate {

class Titles {
 public:
  Titles(const core::Program& source, core::Program& out, const Shapes& shapes)
      : source_(source), out_(out), shapes_(shapes) {}

  // Oracles

  /// For a definition, a λ, a match or a loop.
  void entitle(const Value& oracle);

  void entitle_partial(const Value& partial, Location location);

  /// `callee` is as it was called: the head of `application`, or a partial application of that.
  void entitle_application(const Value& application, const Value& callee);

  // Definitions

  /// Names the new definition `id`, and its parameters, after the application that it is for.
  void name_definition(core::DefinitionId id, const Value& application);

  /// What is made from now on is part of `id`.
  void start(core::DefinitionId id) { current_ = settings_[id]; }

  // Variables. The first argument is of the source, and `value` is what it is being bound to.

  /// A run-time value with no name takes the variable's.
  void offer_name(core::VariableId variable, const Value& value);

  /// In its own definition a parameter has its own name, whatever the first caller called it.
  void name_parameter(core::VariableId parameter, const Value& value);

  void name_let(const core::Let& let, const Value& value);

  /// Both are of the result.
  void name_predecessor(core::VariableId predecessor, core::VariableId counter);

  // Places

  /// `location` if it is the user's, and otherwise the user's place that has led to it.
  [[nodiscard]] Location place_for(Location location) const;

  /// Runs `work` on a term that stands at `location`.
  template <class Work>
  auto within(Location location, const Work& work) {
    const Location outer = std::exchange(current_.place, place_for(location));
    auto result = work();
    current_.place = outer;
    return result;
  }

 private:
  struct Title {
    std::string name;
    Location location;
    core::Origin origin = core::Origin::Anonymous;
    Location place{};  ///< The user's, if one is known yet.
  };

  struct Setting {
    std::string family;  ///< The user's name after which new definitions are called.
    Location place;
  };

  void give(const Value& value, Title title);
  Title& title_of(const Value& value) { return *titles_[value.shape]; }
  std::string& name_of(core::VariableId variable) { return out_.variables[variable].name; }

  const core::Program& source_;
  core::Program& out_;
  const Shapes& shapes_;
  Store<ShapeId, std::optional<Title>> titles_;
  Store<core::DefinitionId, Setting> settings_;
  Setting current_;
};

}  // namespace ctc::translate
