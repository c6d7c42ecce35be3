#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <optional>

#include "backend/link.hpp"
#include "driver/commands.hpp"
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

std::string output_path(const Options& options, const kernel::Definition& entry,
                        const Product& product) {
  if (options.output) return *options.output;
  const std::string stem =
      options.file == "-" ? entry.name : std::filesystem::path(options.file).stem().string();
  return fmt::format("./{}{}", stem, product.extension);
}

}  // namespace

int compile(Input& input) {
  const kernel::Program& program = input.with_entry();
  const kernel::Definition& entry = program.definitions[program.entry];
  if (entry.type.level() > 1) {
    kernel::refuse(
        entry.location,
        fmt::format("a compiled program takes numbers only, but `{}` has type `{}`, of level {}",
                    entry.name, to_string(entry.type), entry.type.level()),
        {{{},
          "apply it to its functions in another definition, or give them to `ctc run` as terms"}});
  }
  const Product& product = *std::ranges::find(products, input.options.emit, &Product::name);
  std::string bytes = native_code(input, program, product.format);
  if (product.linkage) bytes = backend::link(bytes, *product.linkage);
  write_output(
      output_path(input.options, entry, product), bytes, input.sources,
      product.linkage == Linkage::Executable ? Permissions::Executable : Permissions::Data);
  return 0;
}

}  // namespace ctc::driver
