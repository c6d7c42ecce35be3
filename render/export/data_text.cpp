#include "render/export/data_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace ctc::render {
namespace {

using namespace core;

constexpr std::size_t longest_body = 60;

/// The type of a function from the fields, up to its result.
std::string from_fields(const Generic& generic, std::span<const FieldType> fields,
                        std::string_view arrow) {
  std::string words;
  for (const FieldType& field : fields)
    words += fmt::format("{} {} ", generic.type_text(field, Tightness::Product), arrow);
  return words;
}

/// A line for each constructor, with its type.
std::string signatures(const Vocabulary& vocabulary, DataId id, std::string_view bullet) {
  const Generic generic(vocabulary, id);
  const auto& constructors = declaration_of(id).constructors;
  std::string lines;
  for (std::size_t index = 0; index < constructors.size(); ++index) {
    lines +=
        fmt::format("\n  {}{} : {}{}", bullet, vocabulary.name(id, index),
                    from_fields(generic, constructors[index].fields, vocabulary.dialect().arrow),
                    generic.type_text(generic.self(), Tightness::Arrow));
  }
  return lines;
}

std::string coq_group(const Vocabulary& vocabulary, const std::vector<DataId>& group) {
  const Generic generic(vocabulary, group.front());
  std::vector<std::string> members;
  std::string implicits;
  for (const DataId id : group) {
    members.push_back(fmt::format("{}{} : Set :={}", vocabulary.name(id), generic.binder("()"),
                                  signatures(vocabulary, id, "| ")));
    if (generic.parameters().empty()) continue;
    for (std::size_t index = 0; index < declaration_of(id).constructors.size(); ++index) {
      implicits += fmt::format("\nArguments {} {{{}}}.", vocabulary.name(id, index),
                               fmt::join(generic.parameters(), " "));
    }
  }
  return fmt::format("Inductive {}.{}", fmt::join(members, "\nwith "), implicits);
}

std::string agda_group(const Vocabulary& vocabulary, const std::vector<DataId>& group) {
  const std::string binder = Generic(vocabulary, group.front()).binder("()");
  std::vector<std::string> members;
  for (const DataId id : group) {
    members.push_back(fmt::format("data {}{} : Set where{}", vocabulary.name(id), binder,
                                  signatures(vocabulary, id, "")));
  }
  return as_mutual(members);
}

std::string haskell_group(const Vocabulary& vocabulary, const std::vector<DataId>& group) {
  std::vector<std::string> members;
  for (const DataId id : group) {
    const Generic generic(vocabulary, id);
    const auto& constructors = declaration_of(id).constructors;
    std::string words = "data " + generic.type_text(generic.self(), Tightness::Arrow);
    for (std::size_t index = 0; index < constructors.size(); ++index) {
      words += fmt::format("\n  {} {}", index == 0 ? '=' : '|', vocabulary.name(id, index));
      for (const FieldType& field : constructors[index].fields)
        words += " !" + generic.type_text(field, Tightness::Atom);
    }
    if (level_of(id, std::vector(generic.parameters().size(), 0U)) == 0)
      words += "\n  " + vocabulary.localised("deriving (P.Eq, P.Show)");
    members.push_back(std::move(words));
  }
  return fmt::format("{}", fmt::join(members, "\n\n"));
}

std::string group_text(const Vocabulary& vocabulary, const std::vector<DataId>& group) {
  const Language language = vocabulary.dialect().language;
  if (language == Language::Haskell) return haskell_group(vocabulary, group);
  return language == Language::Coq ? coq_group(vocabulary, group) : agda_group(vocabulary, group);
}

/// What a recursor does at one constructor.
struct RecursorCase {
  std::string handler;
  std::string handler_type;
  std::string pattern;
  std::string body;
};

std::vector<RecursorCase> recursor_cases(const Vocabulary& vocabulary, DataId id, Generic& generic,
                                         const std::string& name, const std::string& result) {
  const Dialect& dialect = vocabulary.dialect();
  const auto& constructors = declaration_of(id).constructors;
  std::vector<std::string> handlers;
  for (std::size_t index = 0; index < constructors.size(); ++index) {
    handlers.push_back(generic.claim(
        id == DataId::List ? std::array{"base", "step"}.at(index)
                           : fmt::format("on{}{}", dialect.separator, vocabulary.name(id, index))));
  }
  std::vector<RecursorCase> cases;
  for (std::size_t index = 0; index < constructors.size(); ++index) {
    const std::vector<FieldType>& types = constructors[index].fields;
    const auto fields = generic.fields(types.size());
    RecursorCase one{handlers[index], from_fields(generic, types, dialect.arrow) + result,
                     vocabulary.pattern(id, index, fields, dialect.language != Language::Coq),
                     handlers[index]};
    for (const std::string& field : fields) one.body += " " + field;
    for (std::size_t field = 0; field < types.size(); ++field) {
      if (types[field] != generic.self()) continue;
      one.handler_type += fmt::format(" {} {}", dialect.arrow, result);
      const std::string call =
          fmt::format("({} {} {})", name, fmt::join(handlers, " "), fields[field]);
      one.body += (one.body.size() + call.size() > longest_body ? "\n    " : " ") + call;
    }
    cases.push_back(std::move(one));
  }
  return cases;
}

}  // namespace

Generic::Generic(const Vocabulary& vocabulary, DataId id)
    : vocabulary_(vocabulary),
      scope_(vocabulary.inner_scope()),
      self_{FieldType::Kind::Declared, index_of(id)} {
  for (const std::string& parameter : declaration_of(group_of(id).front()).parameters) {
    self_.arguments.push_back(
        {FieldType::Kind::Parameter, static_cast<std::uint32_t>(parameters_.size())});
    parameters_.push_back(claim(vocabulary.dialect().identifier(parameter, Role::Variable)));
  }
}

std::string Generic::binder(std::string_view brackets) const {
  if (parameters_.empty()) return "";
  return fmt::format(" {}{} : Set{}", brackets.front(), fmt::join(parameters_, " "),
                     brackets.back());
}

std::span<const std::string> Generic::fields(std::size_t count) {
  while (fields_.size() < count) fields_.push_back(claim(fmt::format("x{}", fields_.size() + 1)));
  return std::span(fields_).first(count);
}

std::string as_mutual(const std::vector<std::string>& definitions) {
  if (definitions.size() == 1) return definitions.front();
  std::string block = "mutual";
  for (const std::string& definition : definitions) {
    block += &definition == definitions.data() ? "\n  " : "\n\n  ";
    for (const char letter : definition) block += letter == '\n' ? "\n  " : std::string(1, letter);
  }
  return block;
}

std::string data_declarations(const Vocabulary& vocabulary, const std::set<DataId>& all) {
  const Dialect& dialect = vocabulary.dialect();
  std::string words;
  if (all.contains(DataId::List)) words += dialect.data.opening_of_lists;
  if (std::ranges::any_of(all, is_tuple)) words += dialect.data.opening_of_pairs;
  if (vocabulary.has_copies()) {
    words += "\n" + fmt::format(fmt::runtime(dialect.comment),
                                "Coq cannot nest these types as declared, so each instance is a "
                                "type of its own.");
  }
  for (const DataId id : all) {
    if (!is_built_in(id) && id == group_of(id).front())
      words += "\n" + group_text(vocabulary, group_of(id)) + "\n";
  }
  return words;
}

std::string recursor_text(const Vocabulary& vocabulary, DataId id, const std::string& name) {
  const Dialect& dialect = vocabulary.dialect();
  Generic generic(vocabulary, id);
  const std::string result = generic.claim(dialect.language == Language::Haskell ? "r" : "A");
  const std::string subject = generic.type_text(generic.self(), Tightness::Arrow);
  const std::vector<RecursorCase> cases = recursor_cases(vocabulary, id, generic, name, result);
  std::string words;
  if (dialect.language == Language::Coq) {
    const std::string value = generic.claim("x");
    words = fmt::format("Fixpoint {}{} {{{} : Type}}", name, generic.binder("{}"), result);
    for (const RecursorCase& one : cases)
      words += fmt::format("\n    ({} : {})", one.handler, one.handler_type);
    words += fmt::format("\n    ({0} : {1}) : {2} :=\n  match {0} with", value, subject, result);
    for (const RecursorCase& one : cases)
      words += fmt::format("\n  | {} => {}", one.pattern, one.body);
    return words + "\n  end.";
  }
  words = dialect.language == Language::Haskell
              ? name + " ::"
              : fmt::format("{} :{} {{{} : Set}} →", name, generic.binder("{}"), result);
  std::string head = name;
  for (const RecursorCase& one : cases) {
    words +=
        fmt::format(one.handler_type == result ? fmt::runtime(" {} {}") : fmt::runtime(" ({}) {}"),
                    one.handler_type, dialect.arrow);
    head += " " + one.handler;
  }
  words += fmt::format(" {} {} {}", subject, dialect.arrow, result);
  for (const RecursorCase& one : cases)
    words += fmt::format("\n{} {} = {}", head, one.pattern, one.body);
  return words;
}

}  // namespace ctc::render
