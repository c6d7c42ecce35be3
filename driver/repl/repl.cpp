#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <utility>

#include "base/text/unicode.hpp"
#include "base/visit.hpp"
#include "driver/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/output.hpp"
#include "driver/repl/constructors.hpp"
#include "driver/repl/line_editor.hpp"
#include "driver/repl/session.hpp"
#include "driver/terminal.hpp"
#include "frontend/syntax/hints.hpp"
#include "frontend/syntax/parser.hpp"
#include "translate/derivations/read_back.hpp"
#include "translate/explain/bad_loops.hpp"

namespace ctc::driver {
namespace {

constexpr std::string_view repl_help = R"(TERM          print its value
def ...       add a definition, or replace one; also `data`, `derivation` and `import`
:type TERM    print its type
:level TERM   print the least T_n or CT_n that it is in
:lower TERM   print it in CT
:raise TERM   print it in T
:trace TERM   print the reduction sequence of a number
:load FILE    bring a file's definitions into scope, in place of the last file's
:reload       read that file again
:{ ... :}     take several lines at once, as mutual recursion needs
:help         print this
:quit         leave, as Ctrl-D does
An unfinished line goes on, and so does a definition whose next line is indented or starts
with `|`. An empty line ends it. Ctrl-C stops the work in hand. Commands may be shortened.
)";

// A shortened command is the first that it begins.
constexpr std::array<std::string_view, 9> directives{
    ":type", ":load", ":reload", ":help", ":quit", ":level", ":lower", ":raise", ":trace"};

std::string_view trimmed(std::string_view words) {
  constexpr std::string_view blanks = " \t\r";
  words.remove_prefix(std::min(words.find_first_not_of(blanks), words.size()));
  return words.substr(0, words.find_last_not_of(blanks) + 1);
}

int print_value(Input& input) {
  const core::Type type = input.module.program().definitions[*input.term].type;
  if (type.level() == 0) return run(input);
  std::string value = "<function>";
  if (type.is_data()) {
    // Compiled code gives back no functions.
    show_activity("running");
    value = to_string(type, evaluate(translate::read_back(input.with_entry()), {},
                                     evaluation_limits(input.options))
                                .value);
    end_activity();
  }
  print(fmt::format("{} : {}\n", value, to_string(type)));
  return 0;
}

/// A name alone has the type of its schema, not that of its copy at N.
std::string type_of_term(Input& input, const std::string& term) {
  namespace syntax = frontend::syntax;
  if (term == "[]") return schema_of({core::DataId::List, core::nil});
  const auto scope = input.module.scope().terms;
  const auto named = scope.find(text::composed(term));
  if (named == scope.end()) return to_string(input.module.program().definitions[*input.term].type);
  return by_cases(
      named->second.front().meaning,
      [&](syntax::DeclarationId id) { return input.module.type_of(id); },
      [](syntax::Constructor constructor) { return schema_of(constructor); },
      [](syntax::Size) { return std::string("a -> N"); });
}

int print_type(Input& input, const std::string& term) {
  print(fmt::format("{} : {}\n", term, type_of_term(input, term)));
  return 0;
}

int print_level(Input& input) {
  print(input.class_of(*input.term) + "\n");
  return 0;
}

int raise_if_total(Input& input) {
  kernel::verify(input.with_entry(), {input.standard.system, false, input.standard.budget},
                 translate::refusal_of_loop);
  return raise(input);
}

std::vector<std::string> paths_beside(std::string_view start) {
  const std::string folder(start.substr(0, start.rfind('/') + 1));
  std::vector<std::string> paths;
  std::error_code failure;
  for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, failure), end;
       !failure && entry != end; entry.increment(failure)) {
    std::error_code ignored;
    paths.push_back(folder + entry->path().filename().string() +
                    (entry->is_directory(ignored) ? "/" : ""));
  }
  return paths;
}

class Repl {
 public:
  explicit Repl(const Options& options)
      : session_(options), editor_([this](std::string_view before, std::string_view word) {
          return completions(before, word);
        }) {
    if (editor_.is_interactive()) tell("ctc: type a term or a definition, or :help\n");
    if (options.file != "-") session_.load(options.file);
  }

  void run() {
    while (!is_over_) {
      const auto line = editor_.read(pending_.empty() && !in_block_ ? "ctc> " : "...> ");
      if (!line) break;
      if (line->is_cancelled) {
        pending_.clear();
        in_block_ = false;
      } else {
        take(line->text);
      }
    }
    submit();
  }

 private:
  [[nodiscard]] std::vector<std::string> completions(std::string_view before,
                                                     std::string_view word) const {
    if (before == word && word.starts_with(':')) return {directives.begin(), directives.end()};
    if (before.starts_with(":load ") || before.starts_with(":l ")) return paths_beside(word);
    std::vector<std::string> words(session_.names().begin(), session_.names().end());
    words.insert(words.end(), {"def", "derivation", "import", "fun", "match", "rec", "succ"});
    if (!session_.names().contains("data")) words.emplace_back("data");
    return words;
  }

  /// `data Tree a` is a term if `data` names something, and otherwise waits for its `=`.
  [[nodiscard]] bool is_unfinished() const {
    const frontend::Draft draft = frontend::draft_of(pending_);
    return draft.is_unfinished || (draft.is_term && !session_.names().contains("data") &&
                                   !frontend::draft_of(pending_ + "=").is_term);
  }

  void take(const std::string& line) {
    const std::string_view words = trimmed(line);
    if (in_block_) {
      in_block_ = words != ":}";
      return in_block_ ? append(line) : submit();
    }
    const bool is_indented = line.starts_with(' ') || line.starts_with('\t');
    const bool extends =
        !words.empty() && (is_indented || words.starts_with('|') || line.starts_with("end"));
    const bool is_directive = line.starts_with(':') && !line.starts_with("::");
    if (pending_.empty() && extends) pending_ = last_definition_;
    if (words.empty() || is_directive || (!extends && !is_unfinished())) submit();
    last_definition_.clear();
    if (is_directive) return obey(words);
    if (pending_.empty() && frontend::draft_of(line).is_empty) return;
    append(line);
    // More clauses may follow a clause.
    if (!is_unfinished() &&
        (frontend::draft_of(pending_).is_term || !words.starts_with('|') || words.ends_with("end")))
      submit();
  }

  void append(const std::string& line) { pending_ += line + "\n"; }

  void submit() {
    const std::string text = std::exchange(pending_, "");
    const frontend::Draft draft = frontend::draft_of(text);
    if (draft.is_empty) return;
    if (draft.is_term) return session_.with_term(text, print_value);
    session_.define(last_definition_ = text);
  }

  void obey(std::string_view line) {
    const std::string_view word = line.substr(0, line.find_first_of(" \t"));
    const std::string rest(trimmed(line.substr(word.size())));
    in_block_ = word == ":{";
    if (in_block_) return append(rest);
    const auto* found = std::ranges::find_if(directives, [&](std::string_view directive) {
      return word.size() > 1 && directive.starts_with(word);
    });
    if (found == directives.end()) {
      return tell(fmt::format(
          "ctc: error: unknown command `{}`; {}\n", word,
          frontend::hint_at_near_name(word, directives).value_or("`:help` lists them")));
    }
    is_over_ = *found == ":quit";
    if (*found == ":help") print(repl_help);
    if (*found == ":reload") session_.reload();
    if (*found == ":quit" || *found == ":help" || *found == ":reload") return;
    if (rest.empty())
      return tell(fmt::format("ctc: error: `{}` takes {}\n", *found,
                              *found == ":load" ? "a file" : "a term"));
    if (*found == ":load")
      return session_.load(rest.size() > 2 && rest.starts_with('"') && rest.ends_with('"')
                               ? rest.substr(1, rest.size() - 2)
                               : rest);
    const std::map<std::string_view, std::function<int(Input&)>> on_terms{
        {":type", [&](Input& input) { return print_type(input, rest); }},
        {":level", print_level},
        {":lower", lower},
        {":raise", raise_if_total},
        {":trace", trace}};
    session_.with_term(rest, on_terms.at(*found));
  }

  Session session_;
  LineEditor editor_;
  std::string pending_;
  std::string last_definition_;  ///< If the line before ended it; this line may add to it.
  bool in_block_ = false;
  bool is_over_ = false;
};

}  // namespace

int repl(const Options& options) {
  Repl(options).run();
  return 0;
}

}  // namespace ctc::driver
