// Shares out independent jobs among the cores that this process may use.
#pragma once

#include <cstddef>
#include <functional>

namespace ctc {

/// Calls `job` on each index below `count`, on at most `most_threads`, of which the caller's is
/// one. A thread that the system refuses is done without. No thread outlives the call, which throws
/// what the first of the failed jobs threw.
void in_parallel(std::size_t count, std::size_t most_threads,
                 const std::function<void(std::size_t)>& job);

}  // namespace ctc
