// The data declarations of a printed file, and its types and constructors as they are spelled
// there.
//
// One file has to hold what came from many, so a name gets a number where two would clash.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <unordered_set>
#include <vector>

#include "core/derivation.hpp"
#include "core/type.hpp"

namespace ctc::frontend {

class DataNames {
 public:
  /// Names all that `types` need. What `entry` needs chooses first, so that its values are spelled
  /// as before.
  DataNames(std::span<const core::Type> types, core::Type entry);

  /// The `data` declarations, a line or more each. Empty if all is built in.
  [[nodiscard]] std::string declarations() const;

  [[nodiscard]] std::string text_of(core::Type type) const;
  [[nodiscard]] std::string text_of(const core::Sequent& sequent) const;

  /// A tuple's has no name.
  [[nodiscard]] const std::string& constructor(core::Type type, std::uint32_t index) const;

  [[nodiscard]] bool is_constructor(std::string_view name) const {
    return constructors_.contains(std::string(name));
  }

 private:
  struct Names {
    std::string type;
    std::vector<std::string> constructors;
  };

  template <class Part>
  void write_data(core::DataId id, core::Tightness wanted, std::string& text,
                  const Part& part) const;
  void write(core::Type type, core::Tightness wanted, std::string& text) const;
  void write(const core::FieldType& type, const core::DataDeclaration& owner,
             core::Tightness wanted, std::string& text) const;

  std::map<core::DataId, Names> declared_;
  std::unordered_set<std::string> constructors_;
};

}  // namespace ctc::frontend
