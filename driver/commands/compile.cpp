#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <optional>

#include "backend/link/library_header.hpp"
#include "backend/link/link.hpp"
#include "driver/commands/commands.hpp"
#include "driver/native.hpp"
#include "driver/output.hpp"

namespace ctc::driver {
namespace {

using backend::Format;
using backend::Linkage;

struct Product {
  std::string_view name;
  std::string_view extension;
  Format format;
  std::optional<Linkage> linkage;
};

constexpr std::array<Product, 4> products{{
    {"exe", "", Format::Object, Linkage::Executable},
    {"obj", ".o", Format::Object, Linkage::Object},
    {"asm", ".s", Format::Assembly, std::nullopt},
    {"llvm", ".ll", Format::LlvmIr, std::nullopt},
}};

std::string stem_for(const Options& options, const core::Definition& entry) {
  return options.file == "-" ? entry.name : std::filesystem::path(options.file).stem().string();
}

std::string c_identifier(std::string word) {
  std::ranges::replace_if(
      word, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
  return !word.empty() && std::isalpha(static_cast<unsigned char>(word.front())) != 0
             ? word
             : "lib" + word;
}

/// The user did not name the header, so a file of theirs must not be lost to it.
void check_header_is_ours(const std::filesystem::path& path) {
  std::string line;
  if (std::getline(std::ifstream(path), line) && !line.starts_with(backend::header_mark)) {
    reject_usage(fmt::format(
        "the header would replace {}, which ctc did not write; name another library with -o",
        path.string()));
  }
}

/// `libf` for `libf.so` and `libf.so.1.2`; nothing if that is not a shared library's name.
std::optional<std::string> stem_if_shared(std::filesystem::path path) {
  const auto is_version = [](const std::string& extension) {
    return extension.size() > 1 && extension.find_first_not_of(".0123456789") == std::string::npos;
  };
  while (is_version(path.extension())) path = path.stem();
  return path.extension() == ".so" ? std::optional(path.stem().string()) : std::nullopt;
}

void compile_library(const Input& input, const core::Program& program) {
  const Options& options = input.options;
  const core::Definition& entry = program.definitions[program.entry];
  const std::filesystem::path path =
      options.output.value_or("lib" + stem_for(options, entry) + ".a");
  std::error_code ignored;
  if (path == "-" || names_open_file(path) || std::filesystem::is_other(path, ignored) ||
      path.extension() == ".h")
    reject_usage("with --emit lib, -o names the library, and the header goes beside it");
  const auto shared = stem_if_shared(path);
  std::string stem = shared.value_or(path.stem().string());
  if (stem.starts_with("lib") && stem != "lib") stem.erase(0, 3);
  const std::string name = options.library_name.value_or(c_identifier(stem));
  if (name != c_identifier(name))
    reject_usage("--name takes a letter and then letters, digits and `_`");
  const std::filesystem::path header = path.parent_path() / (stem + ".h");
  check_header_is_ours(header);

  const backend::Objects objects = native_code(input, program, {.library = name}).files;
  write_outputs({{path, shared ? backend::shared_library(objects, path.filename())
                               : backend::archive(objects, name)},
                 {header, backend::header_of_library(name, entry)}},
                input.sources);
}

void check_interface(const core::Definition& entry, bool is_library) {
  const std::string type = to_string(entry.type);
  if (is_library && !entry.type.is_pure()) {
    refuse(entry.location,
           fmt::format("a library takes and returns numbers only, but `{}` has type `{}`",
                       entry.name, type),
           {{{}, "give it an entry over numbers, which may use data inside"}});
  }
  check_result_is_printable(entry);
  if (takes_plain_values(entry.type)) return;
  refuse(entry.location,
         fmt::format("a compiled program takes {}, but `{}` has type `{}`, of level {}",
                     entry.type.is_pure() ? "numbers only" : "no functions, even inside data",
                     entry.name, type, entry.type.level()),
         {{{},
           "apply it to its functions in another definition, or give them to `ctc run` as terms"}});
}

}  // namespace

int compile(Input& input) {
  const core::Program& program = input.to_run();
  const core::Definition& entry = program.definitions[program.entry];
  check_interface(entry, input.options.emit == "lib");
  if (input.options.emit == "lib") {
    compile_library(input, program);
    return 0;
  }
  if (input.options.library_name) reject_usage("--name goes with --emit lib");
  const Product& product = *std::ranges::find(products, input.options.emit, &Product::name);
  const std::vector<std::string> files = native_code(input, program, {product.format}).files;
  const std::string bytes =
      product.linkage ? backend::link(files, *product.linkage) : files.front();
  write_output(
      input.options.output.value_or(
          fmt::format("./{}{}", stem_for(input.options, entry), product.extension)),
      bytes, input.sources,
      product.linkage == Linkage::Executable ? Permissions::Executable : Permissions::Data);
  return 0;
}

}  // namespace ctc::driver
