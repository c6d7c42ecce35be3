// The commands, each in the file of its name. A command returns its exit status or throws an
// `Error`.
#pragma once

#include "driver/input.hpp"

namespace ctc::driver {

int check(Input& input);
int run(Input& input);
int compile(Input& input);
int lower(Input& input);
int raise(Input& input);
int normalize(Input& input);
int encode(Input& input);
int show(Input& input);
int export_entry(Input& input);
int certify(Input& input);
int trace(Input& input);
int equiv(Input& input);
int modulus(Input& input);

/// It reads its file for itself, and outlives errors in it.
int repl(const Options& options);

}  // namespace ctc::driver
