#include "translate/encode/tables.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "core/used_data.hpp"
#include "translate/encode/addresses.hpp"
#include "translate/encode/codes.hpp"
#include "translate/encode/formula.hpp"
#include "translate/encode/recoding.hpp"
#include "translate/encode/signatures.hpp"
#include "translate/encode/skeletons.hpp"

namespace ctc::translate {
namespace {

using namespace core;

class TableCoding {
 public:
  TableCoding(Program& out, const Tabulation& options)
      : out_(out), options_(options), skeletons_(options.level) {}

  [[nodiscard]] bool replaces(Type type) const { return type.level() > options_.level; }

  Type type_for(Type type) {
    if (type.is_pure() || !replaces(type)) return type;
    if (const auto known = types_.find(type); known != types_.end()) return known->second;
    return types_[type] = type.is_data()
                              ? Type::arrow(Type(), signature_of(type).type())
                              : Type::arrow(type_for(type.domain()), type_for(type.codomain()));
  }

  TermId construct(Type data, std::uint32_t constructor, std::vector<TermId> fields) {
    return out_.call(constructor_for(data, constructor), std::move(fields));
  }

  TermId select(Type data, TermId subject, const std::vector<Arm>& arms) {
    std::vector<Binding> shared;
    const TermId table = out_.named(subject, shared);
    Case form{skeleton_of(data, table), {}};
    for (const Arm& arm : arms)
      form.arms.push_back(opened(data, form.arms.size(), arm, table, Window::whole(out_)));
    return out_.let(shared, out_.add(std::move(form)));
  }

  TermId fold(Type data, TermId subject, const std::vector<Arm>& arms) {
    std::vector<Binding> shared;
    const TermId table = out_.named(subject, shared);
    return out_.let(shared, options_.keep_recursor_types ? fold_on_addresses(data, table, arms)
                                                         : fold_with_window(data, table, arms));
  }

  TermId size(Type data, TermId subject) { return out_.size_of(skeleton_of(data, subject)); }

  TableOperations operations_on(Type data) {
    TableOperations all{type_for(data), skeletons_.of(data), functions_in(data),
                        skeleton_reader_for(data)};
    for (const Type function : all.functions) all.readers[function] = reader_for(data, function);
    for (std::uint32_t index = 0; index < data.constructors().size(); ++index) {
      all.constructors.push_back(constructor_for(data, index));
      for (const Type field : data.constructors()[index].fields) {
        if (replaces(field)) all.readers[field] = reader_for(data, field);
      }
    }
    return all;
  }

 private:
  DefinitionId constructor_for(Type data, std::uint32_t constructor) {
    const auto [known, is_new] = constructors_.try_emplace({data, constructor});
    if (is_new) known->second = define_constructor(data, constructor);
    return known->second;
  }

  DefinitionId reader_for(Type data, Type field) {
    const auto [known, is_new] = readers_.try_emplace({data, field});
    if (is_new) known->second = define_reader(data, field);
    return known->second;
  }

  /// The positions of the fields that are too high.
  [[nodiscard]] std::vector<std::size_t> slots_of(Type data, std::size_t constructor) const {
    const std::vector<Type>& fields = data.constructors()[constructor].fields;
    std::vector<std::size_t> positions;
    for (std::size_t position = 0; position < fields.size(); ++position) {
      if (replaces(fields[position])) positions.push_back(position);
    }
    return positions;
  }

  /// The window on each recursive field.
  [[nodiscard]] std::vector<Window> windows_below(Type data, std::size_t constructor,
                                                  const Window& window) const {
    const std::vector<std::size_t> slots = slots_of(data, constructor);
    std::vector<Window> windows;
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
      if (data.constructors()[constructor].fields[slots[slot]] == data)
        windows.push_back(window.on_field(slot, slots.size()));
    }
    return windows;
  }

  /// For data, that of its table after the address.
  const Signature& signature_of(Type type) {
    if (const auto known = signatures_.find(type); known != signatures_.end()) return known->second;
    if (type.is_function()) return signatures_[type] = Signature::of(type_for(type));
    Signature signature = Signature::of(skeletons_.of(type));
    for (const Type function : functions_in(type)) signature.include(signature_of(function));
    return signatures_[type] = std::move(signature);
  }

  /// The types of the functions that a table of `data` can hold.
  [[nodiscard]] std::vector<Type> functions_in(Type data) const {
    std::vector<Type> functions;
    for (const TypeGroup& group : groups_under(data, options_.level + 1)) {
      for (const Type member : group.members) add_functions(member, functions);
    }
    return functions;
  }

  void add_functions(Type data, std::vector<Type>& functions) const {
    for (const Constructor& constructor : data.constructors()) {
      for (const Type field : constructor.fields) {
        if (field.is_function() && replaces(field) && std::ranges::count(functions, field) == 0)
          functions.push_back(field);
      }
    }
  }

  DefinitionId define(std::string name, std::vector<VariableId> parameters,
                      std::span<const VariableId> arguments, TermId body) {
    parameters.insert(parameters.end(), arguments.begin(), arguments.end());
    return add_definition(out_, {.name = std::move(name),
                                 .parameters = std::move(parameters),
                                 .body = body,
                                 .origin = options_.origin});
  }

  /// What a table of `data` gives at the address 0.
  TermId as_answer(Type data, TermId skeleton) {
    return adapted(out_, skeleton, Signature::of(skeletons_.of(data)), signature_of(data), {});
  }

  TermId skeleton_of(Type data, TermId table) {
    return out_.call(skeleton_reader_for(data), {table});
  }

  DefinitionId skeleton_reader_for(Type data) {
    const auto [known, is_new] = skeleton_readers_.try_emplace(data);
    if (is_new) {
      const VariableId parameter = out_.fresh(type_for(data), "table");
      known->second = define(word_for(data.declaration()) + "_skeleton", {parameter}, {},
                             adapted(out_, out_.apply(out_.local(parameter), {out_.numeral(0)}),
                                     signature_of(data), Signature::of(skeletons_.of(data)), {}));
    }
    return known->second;
  }

  DefinitionId define_constructor(Type data, std::uint32_t constructor) {
    const Signature& signature = signature_of(data);
    const std::size_t width = slots_of(data, constructor).size();
    const std::vector<VariableId> arguments = out_.fresh(signature.parameters);
    const VariableId address = out_.fresh(Type(), "address");
    const VariableId below = out_.fresh(Type(), "address");
    std::vector<VariableId> parameters;
    std::vector<TermId> bones;
    std::vector<TermId> entries;
    for (const Type type : data.constructors()[constructor].fields) {
      parameters.push_back(out_.fresh(type_for(type)));
      TermId field = out_.local(parameters.back());
      if (!replaces(type)) {
        bones.push_back(field);
        continue;
      }
      bones.push_back(type.is_data() ? skeleton_of(type, field) : out_.numeral(0));
      if (type.is_data()) field = out_.apply(field, {(Formula(out_, below) / width).term()});
      entries.push_back(adapted(out_, field, signature_of(type), signature, arguments));
    }
    TermId body = as_answer(data, out_.construct(skeletons_.of(data), constructor, bones));
    if (width > 0) {
      const TermId entry = branch_at(out_, (Formula(out_, below) % width).term(), entries);
      body = out_.add(Match{out_.local(address), body, below, entry});
    }
    parameters.push_back(address);
    return define(word_for(data.declaration(), constructor) + "_table", std::move(parameters),
                  arguments, body);
  }

  /// It takes a table of `data`; then for a function its address, and for data its skeleton and
  /// its window.
  DefinitionId define_reader(Type data, Type field) {
    const Signature& wanted = signature_of(field);
    const std::vector<VariableId> arguments = out_.fresh(wanted.parameters);
    const VariableId table = out_.fresh(type_for(data), "table");
    const VariableId address = out_.fresh(Type(), "address");
    const auto entry_at = [&](const Formula& place) {
      return adapted(out_, out_.apply(out_.local(table), {place.term()}), signature_of(data),
                     wanted, arguments);
    };
    const std::string word = word_for(data.declaration());
    if (field.is_function())
      return define(word + "_function", {table, address}, arguments, entry_at({out_, address}));
    const VariableId skeleton = out_.fresh(skeletons_.of(field), "skeleton");
    const std::vector<VariableId> window = Window::variables(out_);
    const auto [offset, scale] = Window::in(out_, window);
    const TermId body =
        out_.add(Match{out_.local(address), as_answer(field, out_.local(skeleton)),
                       out_.fresh(Type()), entry_at(offset + (scale * Formula(out_, address)))});
    return define(word + "_part", {table, skeleton, window[0], window[1], address}, arguments,
                  body);
  }

  /// `arm` as one for the skeleton, of the part of `table` that `window` is on.
  Arm opened(Type data, std::size_t constructor, Arm arm, TermId table, const Window& window) {
    const std::vector<std::size_t> slots = slots_of(data, constructor);
    std::vector<Binding> fields;
    for (const std::size_t position : slots) {
      const Type type = data.constructors()[constructor].fields[position];
      const DefinitionId reader = reader_for(data, type);
      const auto [offset, scale] = window.on_field(fields.size(), slots.size());
      const VariableId bone = out_.fresh(skeletons_.of(type));
      fields.push_back(
          {std::exchange(arm.fields[position], bone),
           out_.call(reader, type.is_function() ? std::vector{table, offset.term()}
                                                : std::vector{table, out_.local(bone),
                                                              offset.term(), scale.term()})});
    }
    arm.body = out_.let(fields, arm.body);
    return arm;
  }

  TermId fold_with_window(Type data, TermId table, const std::vector<Arm>& arms) {
    const Type type = Type::function(std::vector<Type>(2), out_.type_of(arms.front().body));
    Fold form{skeleton_of(data, table), {}};
    for (const Arm& written : arms) {
      const std::vector<VariableId> window = Window::variables(out_);
      Arm arm = opened(data, form.arms.size(), written, table, Window::in(out_, window));
      std::vector<Binding> results;
      for (const auto& [offset, scale] :
           windows_below(data, form.arms.size(), Window::in(out_, window))) {
        VariableId& previous = arm.previous[results.size()];
        const VariableId again = out_.fresh(type, "again");
        results.push_back({std::exchange(previous, again),
                           out_.apply(out_.local(again), {offset.term(), scale.term()})});
      }
      arm.body = out_.lambda(window, out_.let(results, arm.body));
      form.arms.push_back(std::move(arm));
    }
    return out_.apply(out_.add(std::move(form)), {out_.numeral(0), out_.numeral(1)});
  }

  TermId fold_on_addresses(Type data, TermId table, const std::vector<Arm>& arms) {
    const auto [known, is_new] = addressers_.try_emplace(data);
    if (is_new) {
      std::vector<std::vector<Window>> below;
      while (below.size() < arms.size())
        below.push_back(windows_below(data, below.size(), Window::whole(out_)));
      known->second = define_addressing(out_, skeletons_.of(data), below);
    }
    Fold form{out_.call(known->second, {skeleton_of(data, table)}), {}};
    for (const Arm& written : arms) {
      const std::vector<VariableId> window = Window::variables(out_);
      Arm arm = opened(data, form.arms.size(), written, table, Window::in(out_, window));
      arm.fields.insert(arm.fields.begin(), window.begin(), window.end());
      for (std::size_t count = 0; count < arm.previous.size(); ++count)
        arm.fields.push_back(out_.fresh(out_.type_of(form.scrutinee)));
      form.arms.push_back(std::move(arm));
    }
    return out_.add(std::move(form));
  }

  Program& out_;
  Tabulation options_;
  Skeletons skeletons_;
  std::map<Type, Type> types_;
  std::map<Type, Signature> signatures_;
  std::map<std::pair<Type, std::uint32_t>, DefinitionId> constructors_;
  std::map<std::pair<Type, Type>, DefinitionId> readers_;
  std::map<Type, DefinitionId> skeleton_readers_;
  std::map<Type, DefinitionId> addressers_;
};

/// For all the high data that these types are made of or hold.
std::map<Type, TableOperations> operations_under(std::vector<Type> pending, TableCoding& coding) {
  std::map<Type, TableOperations> operations;
  for (std::set<Type> seen; !pending.empty();) {
    const Type type = pending.back();
    pending.pop_back();
    if (type.is_pure() || !coding.replaces(type) || !seen.insert(type).second) continue;
    if (type.is_function()) {
      pending.insert(pending.end(), {type.domain(), type.codomain()});
      continue;
    }
    operations.emplace(type, coding.operations_on(type));
    for (const Constructor& constructor : type.constructors())
      pending.insert(pending.end(), constructor.fields.begin(), constructor.fields.end());
  }
  return operations;
}

}  // namespace

bool has_data_from(const Program& program, unsigned level) {
  std::vector<Type> pending;
  for (const DefinitionId id : reachable_definitions(program)) {
    const Definition& definition = program.definitions[id];
    pending.push_back(definition.type);
    if (definition.derivation) {
      for (const Step& step : *definition.derivation) {
        pending.push_back(Type::function(step.conclusion.context, step.conclusion.result));
      }
      continue;
    }
    for (const TermId term : subterms_of(program, definition.body))
      pending.push_back(program.type_of(term));
  }
  for (std::set<Type> seen; !pending.empty();) {
    const Type type = pending.back();
    pending.pop_back();
    if (type.is_pure() || type.level() < level || !seen.insert(type).second) continue;
    if (type.is_data()) return true;
    pending.insert(pending.end(), {type.domain(), type.codomain()});
  }
  return false;
}

Type type_with_tables(Type type, unsigned level) {
  Program unused;
  return TableCoding(unused, {.level = level}).type_for(type);
}

Program with_data_as_tables(const Program& program, const Tabulation& options, Tables* evidence) {
  Program out = outline_of(program);
  TableCoding coding(out, options);
  recode(program, out, coding);
  if (evidence == nullptr) return out;
  // Asking for evidence must not change the result.
  Program result = out;
  auto operations = operations_under(types_in(program), coding);
  *evidence = {options.level, std::move(out), std::move(operations)};
  return result;
}

}  // namespace ctc::translate
