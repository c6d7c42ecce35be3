# Outside libraries. scripts/install-packages lists their Debian packages.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(EDIT REQUIRED IMPORTED_TARGET libedit)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmp)
pkg_check_modules(GMPXX REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(ISL REQUIRED IMPORTED_TARGET isl)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)

find_package(LLVM 19.1 REQUIRED CONFIG HINTS /usr/lib/llvm-19)

# Static components start three times as fast as the shared library.
llvm_map_components_to_libnames(llvm_libraries bitreader bitwriter core passes orcjit nativecodegen)
add_library(ctc_llvm INTERFACE)
target_include_directories(ctc_llvm SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
target_link_libraries(ctc_llvm INTERFACE ${llvm_libraries})
