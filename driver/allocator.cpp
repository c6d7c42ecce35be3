// The compiler's own `new` and `delete`.
//
// Terms, formulas and LLVM's code are millions of small objects, on which the C library's allocator
// spends a quarter of the time, and makes threads wait for each other. So they come from mimalloc,
// where it is installed. It is opened and not linked, for then it would replace `malloc` too, and a
// program would not have the same heap under `run` as by itself.
#ifndef CTC_SANITIZE

#include <dlfcn.h>
#include <sys/resource.h>

#include <cstddef>
#include <cstdlib>
#include <new>

namespace {

struct Allocator {
  void* (*allocate)(std::size_t bytes) = std::malloc;
  int (*allocate_aligned)(void** block, std::size_t alignment, std::size_t bytes) = posix_memalign;
  void (*release)(void* block) = std::free;
};

bool is_capped(decltype(RLIMIT_AS) resource) {
  constexpr rlim_t ample = rlim_t{4} << 30U;
  rlimit limit{};
  return getrlimit(resource, &limit) != 0 || limit.rlim_cur < ample;
}

template <class Function>
bool find_in(void* library, const char* name, Function*& function) {
  function = reinterpret_cast<Function*>(dlsym(library, name));
  return function != nullptr;
}

Allocator best_allocator() {
  // It reserves tens of megabytes for each thread, which a tight `ulimit` does not have.
  if (is_capped(RLIMIT_AS) || is_capped(RLIMIT_DATA)) return {};
  void* library = dlopen("libmimalloc.so.2", RTLD_LAZY | RTLD_LOCAL);
  Allocator found;
  const bool is_whole = library != nullptr && find_in(library, "mi_malloc", found.allocate) &&
                        find_in(library, "mi_posix_memalign", found.allocate_aligned) &&
                        find_in(library, "mi_free", found.release);
  return is_whole ? found : Allocator();
}

const Allocator& chosen_allocator() {
  static const Allocator chosen = best_allocator();
  return chosen;
}

void* try_to_allocate(std::size_t bytes, std::size_t alignment) {
  if (alignment <= alignof(void*)) return chosen_allocator().allocate(bytes);
  void* block = nullptr;
  return chosen_allocator().allocate_aligned(&block, alignment, bytes) == 0 ? block : nullptr;
}

void* allocate_or_throw(std::size_t bytes, std::size_t alignment) {
  for (;;) {
    if (void* block = try_to_allocate(bytes, alignment)) return block;
    const std::new_handler handler = std::get_new_handler();
    if (handler == nullptr) throw std::bad_alloc();
    handler();
  }
}

}  // namespace

// The standard library's other forms call these.

void* operator new(std::size_t bytes) { return allocate_or_throw(bytes, 1); }
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return allocate_or_throw(bytes, static_cast<std::size_t>(alignment));
}

void operator delete(void* block) noexcept { chosen_allocator().release(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { operator delete(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept {
  operator delete(block);
}
void operator delete(void* block, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
  operator delete(block);
}

#endif
