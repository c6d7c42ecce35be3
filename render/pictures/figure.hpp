// A derivation's graph as the trees that a person would draw, which every kind of picture shares.
//
// An edge to a step below is a back-edge, and carries its companion's mark. A step that several
// others use is a named part, and so is whatever must be cut off for a tree to fit its page.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "core/derivation.hpp"
#include "kernel/progress/call_graph.hpp"

namespace ctc::render {

struct Figure {
  enum class NodeId : std::uint32_t {};
  enum class Kind : std::uint8_t { Inference, BackEdge, Reference };

  /// Threads take the colours from 1 to this; 0 is none.
  static constexpr unsigned colours = 6;

  struct Node {
    const core::Step* step = nullptr;  ///< The lowest, if it stands for a run of them.
    Kind kind = Kind::Inference;
    kernel::Arcs arcs{};  ///< From the node below; empty at the root of a part.
    std::string arm{};    ///< The constructor that this premiss is for, if data has several.
    std::vector<unsigned> colours{};
    bool is_on_bad_loop = false;

    // For an inference:
    std::string rule{};
    std::string constructor{};     ///< Of a `con`.
    bool lists_premisses = false;  ///< They are too many for a row, and all are parts.
    bool is_run = false;           ///< Of structural rules.
    std::optional<std::uint32_t> principal{};
    std::vector<NodeId> premisses{};
    unsigned mark = 0;   ///< From 1, if it is a companion.
    std::string name{};  ///< If it is the root of a part.

    NodeId target{};  ///< For the others.

    [[nodiscard]] std::string label() const {
      return constructor.empty() ? rule : rule + " " + constructor;
    }
  };

  Store<NodeId, Node> nodes;
  std::vector<NodeId> parts;  ///< The whole derivation's root first.
};

struct FigureOptions {
  bool merge_runs = true;
  std::size_t width = std::numeric_limits<std::size_t>::max();   ///< In points, at 10 point type.
  std::size_t height = std::numeric_limits<std::size_t>::max();  ///< In inferences.
  bool can_scroll = true;  ///< Whether a row of premisses may be far wider than `width`.
  std::vector<core::StepId> bad_loop{};
};

/// The figure points into `derivation`.
[[nodiscard]] Figure figure_of(const core::Derivation& derivation, core::StepId root,
                               const std::string& name, const FigureOptions& options);

}  // namespace ctc::render
