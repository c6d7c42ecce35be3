#include "driver/command_line.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include <charconv>
#include <iostream>
#include <limits>
#include <sstream>

#include "driver/commands/commands.hpp"
#include "driver/execution.hpp"
#include "driver/native.hpp"
#include "driver/output.hpp"
#include "driver/terminal.hpp"
#include "frontend/syntax/hints.hpp"

namespace ctc::driver {
namespace {

// CLI11 has a syntax of its own for words: it splits `[a,b]`, drops `[]`, `{}`, `%%`, `++` and the
// empty word, and gives `--flag=` the word after it. This mark at its end hides a word from all
// that.
constexpr char shield = '\x01';

std::string shielded(const std::string& word) {
  const bool is_at_risk = word.find_first_not_of(',') == std::string::npos ||
                          word.back() == shield ||
                          std::string_view("]}%+=").find(word.back()) != std::string_view::npos;
  return is_at_risk ? word + shield : word;
}

std::string unshielded(std::string word) {
  if (word.ends_with(shield)) word.pop_back();
  return word;
}

/// For an option or a positional that takes any word at all.
template <class Target>
CLI::Option* add_word(CLI::App& command, const std::string& name, Target& target,
                      const std::string& help) {
  return command.add_option_function<std::string>(
      name, [&target](const std::string& word) { target = unshielded(word); }, help);
}

/// CLI11 by itself would read `-1` as a large number and `010` as 8.
template <class Number, class Target>
CLI::Option* add_number(CLI::App& command, const std::string& flag, Target& target,
                        const std::string& help, Number most = std::numeric_limits<Number>::max()) {
  const auto read = [&target, flag, most](const std::string& text) {
    Number number = 0;
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || stop != text.data() + text.size() || number > most) {
      throw CLI::ValidationError(
          flag, "`" + text + "` is not a number from 0 to " + std::to_string(most));
    }
    target = number;
  };
  return command.add_option_function<std::string>(flag, read, help)->type_name("N");
}

CLI::Option* add_size(CLI::App& command, const std::string& flag, std::uint64_t& target,
                      const std::string& help,
                      std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) {
  const auto read = [&target, flag, most](const std::string& text) {
    const auto size = runtime::parse_size(text);
    if (!size) throw CLI::ValidationError(flag, "`" + text + "` is not a size such as 512M or 2G");
    if (*size > most) throw CLI::ValidationError(flag, fmt::format("the most is {}", most));
    target = *size;
  };
  return command.add_option_function<std::string>(flag, read, help)->type_name("SIZE");
}

/// As CLI11 takes them. No flag ends in `.t` or `.ct`, so such a word is a path even after a dash.
std::vector<std::string> words_in_reverse(int count, char** words) {
  std::vector<std::string> list;
  for (int index = count - 1; index > 0; --index) {
    const std::string word = words[index];
    std::error_code ignored;
    const bool is_path = word.starts_with('-') && frontend::system_named_by(word) &&
                         std::filesystem::exists(word, ignored);
    list.push_back(shielded(is_path ? "./" + word : word));
  }
  return list;
}

class Grammar {
 public:
  explicit Grammar(Invocation& invocation) : invocation_(invocation), options_(invocation.options) {
    app_.require_subcommand(0, 1);
    app_.set_version_flag("--version", "ctc " CTC_VERSION);
    app_.footer("`ctc COMMAND --help` describes a command.");

    add_checking_and_running();
    add_translations();
    add_pictures_and_exports();
    add_constructions();
    add_repl();
  }

  /// Nothing if there is a command to run.
  std::optional<int> parse(int count, char** words) {
    constexpr int wrong_usage = static_cast<int>(Failure::Usage);
    try {
      app_.parse(words_in_reverse(count, words));
    } catch (const CLI::Success& request) {
      std::ostringstream answer;
      const int status = app_.exit(request, answer);
      const auto print_answer = [&] {
        print(answer.str());
        return status;
      };
      return status_of(print_answer, frontend::Sources());
    } catch (const CLI::ParseError& error) {
      const auto chosen = app_.get_subcommands();
      std::string complaint = error.what();
      std::erase(complaint, shield);
      std::cerr << "ctc: error: " << complaint << "\nnote: `ctc "
                << (chosen.empty() ? "" : chosen.front()->get_name() + " ")
                << "--help` shows the usage\n";
      if (chosen.empty() && count > 1) suggest_command(words[1]);
      return wrong_usage;
    }
    if (invocation_.command != nullptr) return std::nullopt;
    std::cerr << app_.help();
    return wrong_usage;
  }

 private:
  static constexpr const char* limits_group = "Limits";

  void add_checking_and_running() {
    CLI::App& checker = command("check", check, "checking",
                                "Print each definition's type and level", "samples/ackermann.ct");
    checker.add_flag("--explain", options_.explain, "Say why each recursive group terminates")
        ->excludes(add_partial(checker));
    checker.add_flag("--json", options_.json, "Print definitions and diagnostics as JSON");

    CLI::App& runner =
        command("run", run, "compiling", "Print the entry's value", "samples/ackermann.t 3 10");
    add_arguments(runner, "A numeral or a closed term; with none, standard input");
    runner.add_flag("--interpret", options_.interpret,
                    "Use the reference evaluator, not native code");
    add_optimisation(runner);
    add_partial(runner);
    add_memory(runner);

    CLI::App& compiler = command("compile", compile, "compiling", "Make a native program",
                                 "samples/ackermann.t -o ack");
    add_output(compiler, "The file to write (default: after FILE)");
    compiler.add_option("--emit", options_.emit, "What to write (default: exe)")
        ->check(CLI::IsMember({"exe", "obj", "asm", "llvm", "lib"}));
    add_word(compiler, "--name", options_.library_name,
             "With lib: how its functions' names begin (default: after the output)")
        ->type_name("NAME");
    add_optimisation(compiler);
    add_partial(compiler);
  }

  void add_translations() {
    add_translation(command("lower", lower, "lowering", "Turn T_(n+1) into CT_n",
                            "samples/ackermann.t --level 0"),
                    "The n of CT_n (default: the least possible)");
    add_result_forms(
        command("raise", raise, "raising", "Turn CT_n into T_(n+1)", "samples/ackermann.ct"));
    add_translation(
        command("normalize", normalize, "normalising",
                "Remove the types above a level from a T program", "samples/numerals.t"),
        "The highest level to keep (default: the least possible)");
    add_result_forms(command("encode", encode, "encoding",
                             "Replace all data by numbers and functions",
                             "samples/tree_sort.t -o numbers.t"));
  }

  void add_pictures_and_exports() {
    CLI::App& shower =
        command("show", show, "drawing", "Print the entry's derivation, as text or as a picture",
                "samples/ackermann.ct --as latex -o ack.tex");
    shower.add_option("--as", options_.form, "The form to print (default: derivation)")
        ->check(CLI::IsMember({"derivation", "latex", "dot", "svg", "html", "ski"}));
    shower.add_flag("--fragment", options_.fragment, "With latex: leave out the preamble");
    shower.add_flag("--calls", options_.calls,
                    "With dot or svg: the call graph, with its size-change arcs");
    add_primitive(shower);
    add_output(shower);
    add_partial(shower);

    CLI::App& exporter =
        command("export", export_entry, "exporting", "Write the entry for Coq, Agda or Haskell",
                "samples/swap.ct --to coq -o Swap.v");
    exporter.add_option("--to", options_.language, "The language")
        ->required()
        ->check(CLI::IsMember({"coq", "agda", "haskell"}));
    add_output(exporter);

    CLI::App& certifier =
        command("certify", certify, "certifying",
                "Write a Coq proof that the entry's translation keeps its meaning",
                "samples/swap.ct --check -o Swap.v");
    certifier.preparse_callback([this](std::size_t) { options_.states_preconditions = true; });
    certifier.add_flag("--check", options_.check_with_coq, "Have Coq check it first");
    add_number<unsigned>(certifier, "--level", options_.level,
                         "For a T file, the n of CT_n (default: the least possible)");
    add_output(certifier);
  }

  void add_constructions() {
    CLI::App& tracer = command("trace", trace, "reducing", "Print the paper's reduction sequence",
                               "samples/ackermann.ct 1 1");
    add_arguments(tracer);
    tracer
        .add_option("--strategy", options_.strategy, "Which redex to contract (default: outermost)")
        ->check(CLI::IsMember({"outermost", "innermost", "random"}));
    add_number<std::uint64_t>(tracer, "--seed", options_.seed, "For the random strategy");
    add_number<std::uint64_t>(tracer, "--steps", options_.steps,
                              "The most steps (default: 1000000)")
        ->group(limits_group);
    add_partial(tracer);

    CLI::App& comparer = command("equiv", equiv, "comparing",
                                 "Say whether two coderivations unfold to the same tree",
                                 "samples/ackermann.ct samples/ackermann_derivation.ct");
    add_word(comparer, "FILE2", options_.other_file, "The file to compare it with")
        ->required()
        ->type_name("");
    add_word(comparer, "--entry2", options_.other_entry,
             "The definition of FILE2 to use (default: as for FILE)")
        ->type_name("NAME");
    add_partial(comparer);

    CLI::App& prober = command("modulus", modulus, "evaluating",
                               "Print the points at which a type-2 entry asks about its arguments",
                               "samples/functional.t succ");
    add_arguments(prober);
    add_memory(prober);
  }

  void add_repl() {
    CLI::App& session = subcommand("repl", "Start an interactive session", "samples/ackermann.t");
    add_word(session, "FILE", options_.file, "A file to load")->type_name("");
    session.callback([this] {
      invocation_.command = [](const Options& options, frontend::Sources&) {
        return repl(options);
      };
    });
    add_partial(session);
    add_memory(session);
  }

  void add_arguments(CLI::App& command, const std::string& help = "A numeral or a closed term") {
    const auto read = [this](const std::vector<std::string>& words) {
      for (const std::string& word : words) options_.arguments.push_back(unshielded(word));
    };
    command.add_option_function<std::vector<std::string>>("ARG", read, help)->type_name("");
  }

  void add_memory(CLI::App& command) {
    add_size(command, "--memory", options_.memory.heap, "The most heap to use")
        ->group(limits_group);
    add_size(command, "--max-bits", options_.memory.number_bits,
             "The longest product or power, in bits")
        ->group(limits_group);
  }

  void suggest_command(std::string_view word) const {
    std::vector<std::string_view> names;
    for (const CLI::App* command : app_.get_subcommands({}))
      names.emplace_back(command->get_name());
    if (const auto hint = frontend::hint_at_near_name(word, names))
      std::cerr << "note: " << *hint << "\n";
  }

  CLI::App& command(const std::string& name, int (*action)(Input&), const char* activity,
                    const std::string& summary, const std::string& example) {
    CLI::App& command = subcommand(name, summary, example);
    command.callback([this, action, activity] {
      invocation_.command = [action, activity](const Options& options, frontend::Sources& sources) {
        Input input(options, sources);
        show_activity(activity);
        return action(input);
      };
    });
    add_word(command, "FILE", options_.file, "A .t or .ct file; `-` or none for standard input")
        ->type_name("");
    add_word(command, "--entry", options_.entry,
             "The definition to use (default: main, else the last)")
        ->type_name("NAME");
    return command;
  }

  CLI::App& subcommand(const std::string& name, const std::string& summary,
                       const std::string& example) {
    CLI::App& command = *app_.add_subcommand(name, summary);
    command.footer("Example: ctc " + name + " " + example);
    command.add_flag("--no-norms", options_.no_norms, "Judge progress by the threads as written");
    frontend::Limits& limits = options_.limits;
    for (CLI::Option* limit :
         {add_number<std::uint64_t>(command, "--budget", limits.budget,
                                    "The most steps for one stage of compilation"),
          add_number<std::uint32_t>(command, "--max-depth", limits.depth, "The deepest nesting"),
          add_number<std::uint32_t>(command, "--max-type-size", limits.type_size,
                                    "The largest type"),
          add_number<std::uint32_t>(command, "--max-import-depth", limits.import_depth,
                                    "The longest chain of imports"),
          add_size(command, "--max-file-size", limits.file_bytes,
                   "The largest source file, up to 1G", frontend::Limits::most_file_bytes),
          add_size(command, "--stack", options_.memory.stack, "The most stack to use")}) {
      limit->group(limits_group);
    }
    return command;
  }

  CLI::Option* add_partial(CLI::App& command) {
    return command.add_flag("--allow-partial", options_.allow_partial,
                            "Accept a program that does not progress");
  }

  void add_optimisation(CLI::App& command) {
    add_number<unsigned>(command, "-O", options_.optimisation,
                         "How hard LLVM optimises, 0 to 3 (default: 2)", 3);
    command
        .add_option("--cpu", options_.cpu,
                    "Make code for any processor, or for this one (default: generic)")
        ->check(CLI::IsMember({"generic", "native"}));
    std::vector<std::string> all;
    std::vector<std::string> optional;
    std::string listing;
    for (const auto& [name, purpose, is_optional] : optimiser_passes()) {
      all.emplace_back(name);
      if (is_optional) optional.emplace_back(name);
      listing += fmt::format("{}{:14}{}{}", listing.empty() ? "" : "\n", name, purpose,
                             is_optional ? "" : " (always runs)");
    }
    const auto add_pass_list = [&](const char* flag, std::vector<std::string>& target,
                                   const std::vector<std::string>& names, const char* help) {
      return command.add_option(flag, target, help)
          ->allow_extra_args(false)
          ->delimiter(',')
          ->type_name("PASS")
          ->check(CLI::IsMember(names).description(""));
    };
    for (CLI::Option* option :
         {command.add_flag("--no-closed-forms", options_.no_closed_forms,
                           "Run every loop as a loop"),
          command.add_flag("--remarks", options_.remarks,
                           "Say which loops were summarised, and where thunks and closures remain"),
          command.add_flag("--verify-passes", options_.verify_passes,
                           "Check scopes and types after every pass"),
          command.add_flag("--stress", options_.stress,
                           "Make slow code that checks its own use of memory"),
          command.add_flag_callback(
              "--list-passes", [listing] { throw CLI::CallForVersion(listing, 0); },
              "List the passes, and stop"),
          add_pass_list("--disable-pass", options_.disabled_passes, optional, "Leave a pass out"),
          add_pass_list("--dump-after", options_.dumped_passes, all,
                        "Print the program as a pass leaves it")}) {
      option->group("Optimiser");
    }
  }

  void add_output(CLI::App& command,
                  const std::string& help = "The file to write (default: standard output)") {
    add_word(command, "-o,--output", options_.output, help)
        ->check([](const std::string& word) {
          return unshielded(word).empty() ? "the name of the file is empty" : "";
        })
        ->type_name("FILE");
  }

  void add_primitive(CLI::App& command) {
    command.add_flag("--primitive", options_.primitive,
                     "Print a derivation in the paper's rules alone");
  }

  void add_translation(CLI::App& command, const std::string& level_help) {
    add_number<unsigned>(command, "--level", options_.level, level_help);
    add_result_forms(command);
  }

  void add_result_forms(CLI::App& command) {
    command.add_flag("--derivation", options_.derivation,
                     "Print one closed derivation, not definitions");
    add_primitive(command);
    add_output(command);
  }

  Invocation& invocation_;
  Options& options_;
  CLI::App app_{"A compiler for Gödel's System T and its circular version CT.", "ctc"};
};

}  // namespace

std::variant<Invocation, int> parse_command_line(int count, char** words) {
  Invocation invocation;
  if (const auto status = Grammar(invocation).parse(count, words)) return *status;
  return invocation;
}

}  // namespace ctc::driver
