// Values of which only arithmetic is known.
//
// A number is a polynomial. Data is a polynomial for each gauge and one for the position of its
// constructor, with its fields where those have come up. Of a function nothing is known here.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "base/budget.hpp"
#include "core/type.hpp"
#include "kernel/norms/operations.hpp"

namespace ctc::kernel {

/// A number that data has, which is at most its size.
struct Gauge {
  enum class Kind : std::uint8_t {
    Size,
    Nodes,  ///< How many values of `type` it holds, itself too.
    Count,  ///< How many of those have `constructor`.
    Peak,   ///< For a list of numbers, the least number above them all.
    Floor,  ///< For such a list, its least number, or 0 if it has none.
  };

  Kind kind = Kind::Size;
  core::Type type{};
  std::uint32_t constructor = 0;

  /// The others are sums over the fields, and so are known of whatever holds the type.
  [[nodiscard]] bool is_extreme() const { return kind == Kind::Peak || kind == Kind::Floor; }

  auto operator<=>(const Gauge&) const = default;
};

enum class SymbolId : std::uint32_t {};
using SymbolList = std::vector<SymbolId>;

struct Symbol {
  core::Type type;
  Polynomial value{};  ///< A number's, or the position of a constructor.
  std::optional<Test> test{};
  std::map<Gauge, Polynomial> amounts{};
  std::map<std::uint32_t, SymbolList> fields{};  ///< What they are if it has that constructor.
};

/// What holds in one branch of a match, and its value.
struct Outcome {
  FactList facts;
  SymbolId value;
};

class Symbols {
 public:
  explicit Symbols(Budget& budget) : budget_(budget) {}

  [[nodiscard]] const Symbol& operator[](SymbolId id) const { return symbols_[id]; }

  /// Symbols that are made from now on have this gauge too.
  void use(const Gauge& gauge);

  /// Those in use that may not be 0 at `type`, which is data.
  std::vector<Gauge> gauges_of(core::Type type);

  // These add what they find to `known`.

  SymbolId number(Polynomial value) { return symbols_.add({{}, std::move(value)}); }
  SymbolId unknown(core::Type type);
  SymbolId constructed(core::Type type, std::uint32_t constructor, const SymbolList& fields);
  SymbolId operation(core::Primitive primitive, SymbolId left, SymbolId right);
  Polynomial amount(SymbolId id, const Gauge& gauge);

  /// Supposes that a number or data has a constructor, and returns the fields.
  SymbolList open(SymbolId id, std::uint32_t constructor);

  /// Some number that is at most `whole`, or some part of `whole` that has its type.
  SymbolId part_of(SymbolId whole);

  /// The value of a match, one of whose branches is taken.
  SymbolId join(const std::vector<Outcome>& branches);

  /// Adds `description`, which serves only to say what `subject` is.
  void describe(SymbolId subject, std::vector<FactList> description);

  Test test_of(SymbolId number);
  FactList same(SymbolId whole, SymbolId other);

  Facts facts;
  FactList known;

 private:
  SymbolList fields_of(SymbolId id, std::uint32_t constructor);
  Polynomial extreme(const Gauge& gauge, SymbolId head, SymbolId tail);
  SymbolId truth_value(Test test);
  void add_atoms_of(SymbolId id, std::vector<Atom>& atoms) const;

  Budget& budget_;
  Operations operations_{facts};
  Store<SymbolId, Symbol> symbols_;
  std::map<core::Type, std::set<Gauge>> in_use_;
  std::map<core::Type, std::vector<core::Type>> held_;
};

}  // namespace ctc::kernel
