#include "frontend/typing/data_types.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/components.hpp"
#include "base/visit.hpp"
#include "frontend/syntax/hints.hpp"
#include "frontend/syntax/reader.hpp"

namespace ctc::frontend {
namespace {

using core::FieldType;
using syntax::Arrow;
using syntax::Data;
using syntax::DerivationBlock;
using syntax::File;
using syntax::Forest;
using syntax::NamedType;
using syntax::Naturals;
using syntax::TypeId;
using syntax::TypeVariable;

void check_argument_count(const NamedType& type, std::size_t wanted) {
  if (type.arguments.size() == wanted) return;
  refuse(type.location, fmt::format("the type `{}` takes {} {}, but has {} here", type.name, wanted,
                                    wanted == 1 ? "argument" : "arguments", type.arguments.size()));
}

[[noreturn]] void refuse_unknown_type(const NamedType& type, const Scope& scope) {
  std::vector<std::string_view> candidates;
  for (const auto& [name, offers] : scope.types) candidates.emplace_back(name);
  auto hint = hint_at_our_type(type.name);
  if (!hint) hint = hint_at_near_name(type.name, candidates);
  refuse(type.location, fmt::format("unknown type `{}`", type.name),
         {{{},
           hint.value_or("types are built from `N`, `->`, `*`, `List`, lower-case type variables, "
                         "and what `data` declares")}});
}

/// Returns false for a name whose declaration has had its error.
bool resolve_type(syntax::Type& type, const Scope& scope,
                  const std::set<std::string>& unread_names) {
  auto& named = std::get<NamedType>(type);
  const auto found = scope.types.find(named.name);
  if (found == scope.types.end() && names_naturals(named.name)) {
    check_argument_count(named, 0);
    type = Naturals{};
    return true;
  }
  if (found == scope.types.end()) {
    if (unread_names.contains(named.name)) return false;
    refuse_unknown_type(named, scope);
  }
  named.referent = sole_meaning(found->second, named.name, named.location);
  check_argument_count(named, declaration_of(*named.referent).parameters.size());
  return true;
}

[[noreturn]] void refuse_flaw(const core::DataFlaw& flaw, const Data& data) {
  using Kind = core::DataFlaw::Kind;
  if (flaw.kind == Kind::NoValues) {
    refuse(data.location, fmt::format("the type `{}` has no values", data.name),
           {{{},
             "every constructor needs a value that cannot be built first; add one that does "
             "not"}});
  }
  const Location field = data.constructors[flaw.constructor].fields[flaw.field].location;
  if (flaw.kind == Kind::OtherParameters) {
    refuse(field, fmt::format("the type `{}` recurs here at other parameters", data.name),
           {{{},
             "types that reach each other must pass on their own parameters, in order, so "
             "that each use needs only finitely many copies"}});
  }
  refuse(field, fmt::format("the type `{}` reaches itself here through a function", data.name),
         {{{},
           "on the left of an arrow that lets a program loop with no recursion; on the right, "
           "as in Brouwer's ordinals, recursion on it goes beyond T"}});
}

class DataDeclarer {
 public:
  DataDeclarer(Forest& forest, File& file, const Scope& outer, Scope& own)
      : forest_(forest), file_(file), scope_(outer), own_(own) {}

  void run(Refusals& refusals) {
    for (std::uint32_t index = 0; index < file_.data.size(); ++index) {
      const Data& data = file_.data[index];
      scope_.types.erase(data.name);
      refusals.attempt([&] { claim_names(index); });
    }
    for (const Component& group : find_components(uses()).in_order) {
      bool is_declared = false;
      refusals.attempt([&] { is_declared = declare(group.nodes); });
      if (is_declared) continue;
      for (const std::uint32_t index : group.nodes) {
        file_.unread_names.insert(file_.data[index].name);
        for (const auto& constructor : file_.data[index].constructors)
          file_.unread_names.insert(constructor.name);
      }
    }
  }

 private:
  using Members = std::vector<std::uint32_t>;

  void claim_names(std::uint32_t index) {
    const Data& data = file_.data[index];
    const Data& first = file_.data[indices_.try_emplace(data.name, index).first->second];
    if (&first != &data) throw defined_twice(data.name, data.location, first.location);
    for (const auto& [name, location, fields] : data.constructors) {
      const auto [earlier, is_new] = constructors_.try_emplace(name, location);
      if (!is_new) throw defined_twice(name, location, earlier->second);
    }
  }

  [[nodiscard]] Successors uses() const {
    Successors graph;
    for (const Data& data : file_.data) {
      auto& used = graph.emplace_back();
      for (const TypeId id : data.named_types) {
        const auto own = indices_.find(std::get<NamedType>(forest_.types[id]).name);
        if (own != indices_.end()) used.push_back(own->second);
      }
    }
    return graph;
  }

  [[nodiscard]] std::optional<std::uint32_t> member_named(const std::string& name,
                                                          const Members& members) const {
    const auto own = indices_.find(name);
    if (own == indices_.end()) return std::nullopt;
    const auto member = std::ranges::lower_bound(members, own->second);
    if (member == members.end() || *member != own->second) return std::nullopt;
    return member - members.begin();
  }

  bool declare(const Members& members) {
    std::vector<core::DataDeclaration> group;
    for (const std::uint32_t index : members) {
      const Data& data = file_.data[index];
      for (const TypeId id : data.named_types) {
        const auto& named = std::get<NamedType>(forest_.types[id]);
        if (const auto member = member_named(named.name, members)) {
          check_argument_count(named, file_.data[members[*member]].parameters.size());
        } else if (!resolve_type(forest_.types[id], scope_, file_.unread_names)) {
          return false;
        }
      }
      group.push_back(declaration_from(data, members));
    }
    if (const auto flaw = flaw_of(group)) refuse_flaw(*flaw, file_.data[members[flaw->member]]);
    const std::vector<core::DataId> ids = core::declare(group);
    for (std::size_t member = 0; member < ids.size(); ++member)
      offer(file_.data[members[member]], ids[member]);
    return true;
  }

  core::DataDeclaration declaration_from(const Data& data, const Members& members) {
    core::DataDeclaration declaration{data.name, data.parameters};
    for (const Data::Constructor& constructor : data.constructors) {
      declaration.constructors.push_back({constructor.name});
      for (const auto& field : constructor.fields)
        declaration.constructors.back().fields.push_back(field_type(field.type, data, members));
    }
    return declaration;
  }

  FieldType field_type(TypeId id, const Data& data, const Members& members) {
    const auto part = [&](TypeId inner) { return field_type(inner, data, members); };
    return by_cases(
        forest_.types[id], [](const Naturals&) { return FieldType(); },
        [&](const TypeVariable& variable) {
          return FieldType{FieldType::Kind::Parameter, position_of(variable, data)};
        },
        [&](const Arrow& arrow) {
          return FieldType{FieldType::Kind::Arrow, 0, {part(arrow.domain), part(arrow.codomain)}};
        },
        [&](const NamedType& named) {
          FieldType type =
              named.referent
                  ? FieldType{FieldType::Kind::Declared, index_of(*named.referent)}
                  : FieldType{FieldType::Kind::Member, *member_named(named.name, members)};
          for (const TypeId argument : named.arguments) type.arguments.push_back(part(argument));
          return type;
        });
  }

  static std::uint32_t position_of(const TypeVariable& variable, const Data& data) {
    const auto found = std::ranges::find(data.parameters, variable.name);
    if (found != data.parameters.end())
      return static_cast<std::uint32_t>(found - data.parameters.begin());
    refuse(variable.location,
           fmt::format("`{}` is not a parameter of the type `{}`", variable.name, data.name),
           {{{}, "a declaration is written `data Tree a = Leaf | Node (Tree a) a (Tree a)`"}});
  }

  void offer(const Data& data, core::DataId id) {
    scope_.types[data.name] = own_.types[data.name] = {{id, data.location}};
    for (std::uint32_t index = 0; index < data.constructors.size(); ++index) {
      const Data::Constructor& constructor = data.constructors[index];
      own_.terms[constructor.name] = {{syntax::Constructor{id, index}, constructor.location}};
    }
  }

  Forest& forest_;
  File& file_;
  Scope scope_;
  Scope& own_;
  std::map<std::string, std::uint32_t> indices_;
  std::map<std::string, Location> constructors_;
};

core::Type closed_type(const Forest& forest, TypeId id) {
  return by_cases(
      forest.types[id], [](const Naturals&) { return core::Type(); },
      [&](const Arrow& arrow) {
        return core::Type::arrow(closed_type(forest, arrow.domain),
                                 closed_type(forest, arrow.codomain));
      },
      [&](const NamedType& named) {
        std::vector<core::Type> arguments;
        for (const TypeId argument : named.arguments)
          arguments.push_back(closed_type(forest, argument));
        return core::Type::data(*named.referent, std::move(arguments));
      },
      [](const TypeVariable& variable) -> core::Type {
        refuse(
            variable.location,
            fmt::format("`{}` is a type variable, but a sequent's types have none", variable.name));
      });
}

std::uint32_t constructor_named(const std::string& name, const core::Step& step) {
  const core::Type type = step.conclusion.result;
  if (type.is_data()) {
    const auto& all = type.constructors();
    const auto found = std::ranges::find(all, name == "*" ? "" : name, &core::Constructor::name);
    if (found != all.end()) return static_cast<std::uint32_t>(found - all.begin());
  }
  refuse(step.location, fmt::format("the rule `con` names `{}`, which is no constructor of `{}`",
                                    name, to_string(type)));
}

}  // namespace

void declare_data(Forest& forest, File& file, const Scope& outer, Scope& own, Refusals& refusals) {
  if (!file.data.empty()) DataDeclarer(forest, file, outer, own).run(refusals);
}

bool resolve_types(Forest& forest, std::span<const TypeId> types,
                   const Surroundings& surroundings) {
  bool are_known = true;
  const bool has_no_error = surroundings.refusals.attempt([&] {
    for (const TypeId id : types) {
      are_known = resolve_type(forest.types[id], surroundings.scope, surroundings.unread_names) &&
                  are_known;
    }
  });
  return has_no_error && are_known;
}

void settle_sequents(const Forest& forest, DerivationBlock& block) {
  for (const core::StepId id : block.steps.ids()) {
    const DerivationBlock::Written& written = block.written[id];
    core::Step& step = block.steps[id];
    for (const TypeId type : written.context)
      step.conclusion.context.push_back(closed_type(forest, type));
    step.conclusion.result = closed_type(forest, written.result);
    if (step.rule == core::Rule::Construct)
      step.constructor = constructor_named(written.constructor, step);
  }
}

}  // namespace ctc::frontend
