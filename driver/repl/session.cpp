#include "driver/repl/session.hpp"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "base/process/children.hpp"
#include "base/process/interruptions.hpp"
#include "base/text/unicode.hpp"
#include "driver/commands/commands.hpp"
#include "driver/execution.hpp"
#include "driver/output.hpp"
#include "driver/repl/constructors.hpp"
#include "driver/terminal.hpp"
#include "frontend/syntax/lexer.hpp"
#include "frontend/syntax/parser.hpp"

namespace ctc::driver {
namespace {

constexpr const char* session_name = "<input>";

/// Returns whether the work succeeded.
bool in_child(const frontend::Sources::Snapshot& files,
              const std::function<int(frontend::Sources&)>& work) {
  std::fflush(stdout);
  keep_statuses_of_children();
  const pid_t child = fork();
  if (child < 0) {
    tell(fmt::format("ctc: error: cannot start a process: {}\n", std::strerror(errno)));
    return false;
  }
  if (child == 0) {
    std::signal(SIGINT, SIG_DFL);
    frontend::Sources sources(files);
    const int status = status_of([&] { return work(sources); }, sources);
    end_activity();
    _exit(status);
  }
  const DeferredInterruptions interruptions;
  const std::optional<int> status = wait_for(child);
  if (status && WIFSIGNALED(*status))
    tell(fmt::format("\n{}; the definitions are kept\n",
                     WTERMSIG(*status) == SIGINT ? "interrupted" : strsignal(WTERMSIG(*status))));
  return status == 0;
}

/// Where the names of the declared types are. Only the parser can tell `data` from a variable.
std::set<Location> declared_types_in(const frontend::SourceFile& file,
                                     const frontend::Limits& limits) {
  std::set<Location> names;
  try {
    frontend::syntax::Forest forest;
    Refusals refusals;
    for (const auto& data : parse_file(file, forest, limits, refusals).data)
      names.insert(data.location);
  } catch (const Error&) {
    return {};  // Checking the text will report it.
  }
  return names;
}

}  // namespace

Session::Session(Options options) : options_(std::move(options)) { adopt_if(true, {}); }

std::string Session::State::text() const {
  std::string whole;
  for (const Item& item : items) whole += item.text + "\n";
  return path.empty() ? whole : fmt::format("{}import \"{}\"\n", whole, path);
}

std::vector<Session::Item> Session::items_in(const std::string& text) const {
  frontend::Sources sources;
  const frontend::SourceFile& file = sources.add(session_name, text);
  std::vector<Item> items;
  std::size_t start = 0;
  const std::set<Location> types = declared_types_in(file, options_.limits);
  frontend::Lexer lexer(file);
  for (auto token = lexer.next(); token.kind != frontend::Token::Kind::End; token = lexer.next()) {
    const frontend::Token name = frontend::Lexer(lexer).next();
    const bool is_type = types.contains(name.location);
    if (!is_type && !token.is("def") && !token.is("derivation") && !token.is("import")) continue;
    if (!items.empty()) {
      items.back().text = file.text.substr(start, token.location.offset - start);
      start = token.location.offset;
    }
    items.push_back({text::composed(name.written), is_type});
  }
  if (items.empty()) items.emplace_back();
  items.back().text = file.text.substr(start);
  return items;
}

void Session::adopt_if(bool is_sound, State next) {
  if (!is_sound) return;
  frontend::Sources sources(next.files);
  // A file may have changed since the child read it.
  static_cast<void>(status_of(
      [&] {
        const frontend::Module module(sources, sources.add(session_name, next.text()), std::nullopt,
                                      options_.limits);
        for (const frontend::SourceFile& file : sources.files()) next.files[file.name] = file.text;
        next.names.clear();
        const frontend::Scope scope = module.scope();
        for (const auto& [name, offers] : scope.terms) {
          if (text::starts_name(text::first_character(name).code)) next.names.insert(name);
        }
        for (const auto& [name, offers] : scope.types) next.names.insert(name);
        state_ = std::move(next);
        return 0;
      },
      sources));
}

void Session::load(const std::string& path) {
  wanted_ = path;
  State next{path, state_.items, {}, {}};
  const bool is_sound = in_child({}, [&](frontend::Sources& sources) {
    Input alone(options_, sources, sources.read(path, options_.limits));
    alone.warn();
    const Input whole(options_, sources, sources.add(session_name, next.text()));
    return check(alone);
  });

  adopt_if(is_sound, std::move(next));
}

void Session::reload() {
  wanted_.empty() ? tell("ctc: error: no file is loaded; `:load FILE` loads one\n")
                  : load(std::string(wanted_));
}

void Session::define(const std::string& text) {
  const std::vector<Item> added = items_in(text);
  const auto is_added = [&](const std::string& name, bool is_type) {
    return std::ranges::any_of(
        added, [&](const Item& item) { return item.name == name && item.is_type == is_type; });
  };
  State next = state_;
  std::erase_if(next.items, [&](const Item& item) { return is_added(item.name, item.is_type); });

  // What was typed stands first and whole, so that errors have its lines and columns.
  const std::string whole = text + "\n" + next.text();
  const bool is_sound = in_child(state_.files, [&](frontend::Sources& sources) {
    Input input(options_, sources, sources.add(session_name, whole));
    for (const Note& warning : input.module.warnings()) {
      if (warning.location.file == input.file.id && warning.location.offset < text.size())
        tell(sources, warning, frontend::Severity::Warning);
    }
    for (const Item& item : added) {
      if (item.is_type) print(constructor_lines(input.module, item.name));
    }
    for (const auto& listed : input.module.listing()) {
      if (is_added(input.module.program().definitions[listed.definition].name, false))
        print(input.line_for(listed));
    }
    return 0;
  });
  next.items.insert(next.items.begin(), added.begin(), added.end());
  adopt_if(is_sound, std::move(next));
}

void Session::with_term(const std::string& term, const std::function<int(Input&)>& command) const {
  in_child(state_.files, [&](frontend::Sources& sources) {
    Input input(options_, sources, sources.add(session_name, state_.text()));
    input.enter_term(sources.add(session_name, term));
    return command(input);
  });
}

}  // namespace ctc::driver
