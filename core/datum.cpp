#include "core/datum.hpp"

#include <cstdint>
#include <ranges>
#include <string_view>

namespace ctc::core {
namespace {

/// Text to be written, and after it perhaps a value.
struct Piece {
  enum class Then : std::uint8_t { Nothing, Value, Field, RestOfList };

  std::string_view text;
  Then then = Then::Nothing;
  Type type{};
};

/// What a constructed value is written as, in order.
std::vector<Piece> pieces_of(const Piece& place, const Constructor& constructor) {
  using Then = Piece::Then;
  const auto& [name, fields] = constructor;
  if (place.type.is_list()) {
    const bool has_begun = place.then == Then::RestOfList;
    if (fields.empty()) return {{has_begun ? "]" : "[]"}};
    return {{has_begun ? ", " : "[", Then::Value, fields[0]}, {"", Then::RestOfList, place.type}};
  }
  std::vector<Piece> pieces;
  if (place.type.is_tuple()) {
    for (const Type field : fields)
      pieces.push_back({pieces.empty() ? "(" : ", ", Then::Value, field});
    pieces.push_back({")"});
    return pieces;
  }
  const bool is_enclosed = place.then == Then::Field && !fields.empty();
  if (is_enclosed) pieces.push_back({"("});
  pieces.push_back({name});
  for (const Type field : fields) pieces.push_back({" ", Then::Field, field});
  if (is_enclosed) pieces.push_back({")"});
  return pieces;
}

}  // namespace

std::string to_string(Type type, const Datum& datum) {
  std::string text;
  std::size_t next = 0;
  for (std::vector pending{Piece{"", Piece::Then::Value, type}}; !pending.empty();) {
    const Piece piece = pending.back();
    pending.pop_back();
    text += piece.text;
    if (piece.then == Piece::Then::Nothing) continue;
    const mpz_class& item = datum.at(next++);
    if (!piece.type.is_data()) {
      text += piece.type.is_number() ? item.get_str() : "<function>";
      continue;
    }
    const auto pieces = pieces_of(piece, piece.type.constructors().at(item.get_ui()));
    pending.insert(pending.end(), pieces.rbegin(), pieces.rend());
  }
  return text;
}

}  // namespace ctc::core
