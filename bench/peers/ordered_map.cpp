// bench/data/red_black.ct with std::map. Usage: ordered_map COUNT STRIDE
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <string>

int main(int count, char** words) {
  if (count != 3) return 2;
  const std::uint64_t stride = std::stoull(words[2]);
  std::map<std::uint64_t, std::uint64_t> map;
  for (std::uint64_t i = std::stoull(words[1]); i-- > 0;) map[i * stride % 1000000007] = i % 10;
  std::uint64_t total = 0;
  for (const auto& entry : map) total += entry.second;
  std::puts(std::to_string(total).c_str());
  // Leaves without freeing the nodes, as a collected language would.
  std::exit(0);
}
