#include "translate/encode/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "translate/encode/codes.hpp"
#include "translate/encode/formula.hpp"
#include "translate/encode/pairing.hpp"
#include "translate/encode/recoding.hpp"
#include "translate/encode/type_groups.hpp"

namespace ctc::translate {
namespace {

using namespace core;

class NumberCoding {
 public:
  explicit NumberCoding(Program& out) : out_(out), pairing_(define_pairing(out)) {}

  /// Keeps the constructors of all the data in `type`, so that its codes can be written as terms.
  void export_constructors(Type type) {
    if (type.is_pure()) return;
    if (type.is_function()) {
      export_constructors(type.domain());
      return export_constructors(type.codomain());
    }
    for (const TypeGroup& group : groups_under(type, 0)) {
      for (const Type member : group.members) {
        for (const DefinitionId id : interface_of(member).constructors) {
          if (std::ranges::count(out_.exports, id) == 0) out_.exports.push_back(id);
        }
      }
    }
  }

  static bool replaces(Type /*data*/) { return true; }

  static Type type_for(Type type) { return type_with_numbers(type); }

  TermId construct(Type data, std::uint32_t constructor, std::vector<TermId> fields) {
    return out_.call(interface_of(data).constructors[constructor], std::move(fields));
  }

  TermId select(Type data, TermId subject, const std::vector<Arm>& arms) {
    const Interface& interface = interface_of(data);
    std::vector<Binding> shared;
    const TermId code = out_.named(subject, shared);
    std::vector<TermId> branches;
    for (const std::uint32_t constructor : interface.order) {
      const Arm& arm = arms[constructor];
      std::vector<Binding> fields;
      for (const DefinitionId selector : interface.selectors[constructor])
        fields.push_back({arm.fields[fields.size()], out_.call(selector, {code})});
      branches.push_back(out_.let(fields, arm.body));
    }
    const TermId tag = interface.tag ? out_.call(*interface.tag, {code}) : code;
    return out_.let(shared, branch_at(out_, tag, branches));
  }

  TermId fold(Type data, TermId subject, std::vector<Arm> arms) {
    std::vector<Binding> shared;
    const Formula whole(out_, out_.named(subject, shared));
    const VariableId part = out_.fresh(Type(), word_for(data.declaration()));
    const auto step = [&](TermId again) {
      for (std::size_t constructor = 0; constructor < arms.size(); ++constructor) {
        Arm& arm = arms[constructor];
        std::vector<Binding> previous;
        for (const std::size_t position : recursive_fields(data, constructor)) {
          previous.push_back({arm.previous[previous.size()],
                              out_.apply(again, {out_.local(arm.fields[position])})});
        }
        arm.body = out_.let(previous, arm.body);
      }
      return select(data, out_.local(part), arms);
    };
    const TermId loop =
        on_fuel(out_, (whole + 1).term(), {&part, 1}, out_.type_of(arms.front().body), step);
    return out_.let(shared, out_.apply(loop, {whole.term()}));
  }

  TermId size(Type data, TermId subject) {
    if (!sizes_.contains(data)) {
      for (const TypeGroup& group : groups_under(data, 0)) {
        if (!sizes_.contains(group.members.front())) define_sizes(group);
      }
    }
    return out_.call(sizes_.at(data), {subject});
  }

 private:
  /// The definitions for a declaration. Every field is a number, so its instances share them.
  struct Interface {
    std::vector<DefinitionId> constructors;
    std::vector<std::vector<DefinitionId>> selectors;
    std::vector<std::uint32_t> order;  ///< The constructors, by their tags.
    std::optional<DefinitionId> tag;   ///< None if the code itself tells them apart.
  };

  const Interface& interface_of(Type data) {
    const DataId id = data.declaration();
    const auto [known, is_new] = interfaces_.try_emplace(id);
    Interface& interface = known->second;
    if (!is_new) return interface;
    if (id == tuple_of(2))
      return interface = {{pairing_.pair}, {{pairing_.first, pairing_.second}}, {0}, {}};
    const Numbering numbering(id);
    interface.order = numbering.bare;
    interface.order.insert(interface.order.end(), numbering.filled.begin(), numbering.filled.end());
    interface.constructors.resize(interface.order.size());
    interface.selectors.resize(interface.order.size());
    for (std::size_t tag = 0; tag < interface.order.size(); ++tag) {
      const std::uint32_t constructor = interface.order[tag];
      interface.constructors[constructor] = define_constructor(id, constructor, numbering, tag);
      interface.selectors[constructor] = define_selectors(id, constructor, numbering);
    }
    if (numbering.filled.size() > 1) interface.tag = define_tag(id, numbering, interface.order);
    return interface;
  }

  DefinitionId define_constructor(DataId id, std::uint32_t constructor, const Numbering& numbering,
                                  std::size_t tag) {
    Definition definition{.name = word_for(id, constructor), .body = out_.numeral(tag)};
    auto& fields = definition.parameters;
    while (fields.size() < declaration_of(id).constructors[constructor].fields.size())
      fields.push_back(out_.fresh(Type(), fmt::format("x{}", fields.size() + 1)));
    if (!fields.empty()) {
      TermId nested = out_.local(fields.back());
      for (std::size_t index = fields.size() - 1; index-- > 0;)
        nested = out_.call(pairing_.pair, {out_.local(fields[index]), nested});
      definition.body = ((Formula(out_, nested) * numbering.filled.size()) +
                         (numbering.start + tag - numbering.bare.size()))
                            .term();
    }
    return add_definition(out_, std::move(definition));
  }

  std::vector<DefinitionId> define_selectors(DataId id, std::uint32_t constructor,
                                             const Numbering& numbering) {
    const std::size_t count = declaration_of(id).constructors[constructor].fields.size();
    std::vector<DefinitionId> selectors;
    for (std::size_t position = 0; position < count; ++position) {
      const VariableId code = out_.fresh(Type(), "code");
      TermId field = ((Formula(out_, code) - numbering.start) / numbering.filled.size()).term();
      for (std::size_t passed = 0; passed < position; ++passed)
        field = out_.call(pairing_.second, {field});
      if (position + 1 < count) field = out_.call(pairing_.first, {field});
      std::string name = fmt::format("{}_field{}", word_for(id, constructor), position + 1);
      if (id == DataId::List) name = position == 0 ? "cons_head" : "cons_tail";
      selectors.push_back(
          add_definition(out_, {.name = std::move(name), .parameters = {code}, .body = field}));
    }
    return selectors;
  }

  DefinitionId define_tag(DataId id, const Numbering& numbering,
                          const std::vector<std::uint32_t>& order) {
    const VariableId parameter = out_.fresh(Type(), "code");
    const Formula code(out_, parameter);
    Formula tag = ((code - numbering.start) % numbering.filled.size()) + numbering.bare.size();
    if (!numbering.bare.empty())
      tag = code.with(Primitive::Less, numbering.bare.size()).decides(code, tag);
    std::string comment;
    for (std::size_t index = 0; index < order.size(); ++index) {
      comment +=
          fmt::format("{} for {}{}", index, declaration_of(id).constructors[order[index]].name,
                      index + 1 < order.size() ? ", " : ".");
    }
    return add_definition(out_, {.name = word_for(id) + "_tag",
                                 .parameters = {parameter},
                                 .body = tag.term(),
                                 .comment = std::move(comment)});
  }

  /// One step of `size`, which has `of_field` for the fields.
  TermId size_by_fields(Type data, VariableId code,
                        const std::function<TermId(Type, TermId)>& of_field) {
    std::vector<Arm> arms;
    for (const Constructor& constructor : data.constructors()) {
      Arm arm{out_.fresh(std::vector<Type>(constructor.fields.size())), {}, {}};
      Formula sum(out_, out_.numeral(1));
      for (std::size_t index = 0; index < arm.fields.size(); ++index) {
        const Type type = constructor.fields[index];
        const TermId field = out_.local(arm.fields[index]);
        sum = sum + Formula(out_, type.is_number() ? field : of_field(type, field));
      }
      arm.body = sum.term();
      arms.push_back(std::move(arm));
    }
    return select(data, out_.local(code), arms);
  }

  /// The size of `whole`, for the member at `which`. No more steps than members keep one code.
  TermId size_in_group(const std::vector<Type>& members, VariableId which, VariableId whole) {
    const bool is_alone = members.size() == 1;
    const VariableId member = out_.fresh(Type(), "member");
    const VariableId part = out_.fresh(Type(), "part");
    const auto at = [&](TermId function, TermId position, TermId code) {
      return out_.apply(function, is_alone ? std::vector{code} : std::vector{position, code});
    };
    const auto step = [&](TermId again) {
      const auto of_field = [&](Type type, TermId field) {
        const auto found = std::ranges::find(members, type);
        return found == members.end() ? size(type, field)
                                      : at(again, out_.numeral(found - members.begin()), field);
      };
      std::vector<TermId> branches;
      for (const Type type : members) branches.push_back(size_by_fields(type, part, of_field));
      return branch_at(out_, out_.local(member), branches);
    };
    const Formula fuel = (Formula(out_, whole) + 1) * members.size();
    return at(on_fuel(out_, fuel.term(), is_alone ? std::vector{part} : std::vector{member, part},
                      Type(), step),
              out_.local(which), out_.local(whole));
  }

  void define_sizes(const TypeGroup& group) {
    const std::vector<Type>& members = group.members;
    std::optional<DefinitionId> common;
    const VariableId which = out_.fresh(Type(), "which");
    if (members.size() > 1) {
      const VariableId whole = out_.fresh(Type(), "code");
      common = add_definition(out_, {.name = "size_of_member",
                                     .parameters = {which, whole},
                                     .body = size_in_group(members, which, whole)});
    }
    for (std::size_t index = 0; index < members.size(); ++index) {
      const Type data = members[index];
      const VariableId code = out_.fresh(Type(), "code");
      TermId body{};
      if (common) {
        body = out_.call(*common, {out_.numeral(index), out_.local(code)});
      } else if (group.is_recursive) {
        body = size_in_group(members, which, code);
      } else {
        body = size_by_fields(data, code, [&](Type type, TermId part) { return size(type, part); });
      }
      sizes_[data] = add_definition(
          out_,
          {.name = word_for(data.declaration()) + "_size", .parameters = {code}, .body = body});
    }
  }

  Program& out_;
  Pairing pairing_;
  std::map<DataId, Interface> interfaces_;
  std::map<Type, DefinitionId> sizes_;
};

}  // namespace

Type type_with_numbers(Type type) {
  if (type.is_pure()) return type;
  if (type.is_data()) return {};
  return Type::arrow(type_with_numbers(type.domain()), type_with_numbers(type.codomain()));
}

Program with_data_as_numbers(const Program& program) {
  return recoded(program, [&](Program& out) {
    NumberCoding coding(out);
    coding.export_constructors(program.definitions[program.entry].type);
    return coding;
  });
}

}  // namespace ctc::translate
