# The installed tree and the Debian package. No file in them holds an absolute path, and ctc carries
# its prelude and runtimes inside itself, so the tree can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS ctc EXPORT ctc)
install(FILES ${PROJECT_BINARY_DIR}/ctc_runtime.o DESTINATION lib/ctc)
install(DIRECTORY samples editors DESTINATION share/ctc)
install(FILES README.md CONTRIBUTING.md DESTINATION share/doc/ctc)
install(DIRECTORY docs DESTINATION share/doc/ctc)
install(DIRECTORY packaging/notices DESTINATION share/doc/ctc)
install(FILES packaging/copyright DESTINATION share/doc/ctc)
install(FILES packaging/ctc.1 DESTINATION share/man/man1)
install(FILES packaging/ctc.bash DESTINATION share/bash-completion/completions RENAME ctc)

write_basic_package_version_file(ctc-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT ctc NAMESPACE ctc:: FILE ctc-targets.cmake DESTINATION lib/cmake/ctc)
install(FILES packaging/ctc-config.cmake ${PROJECT_BINARY_DIR}/ctc-config-version.cmake
  DESTINATION lib/cmake/ctc)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ctc project")
set(CPACK_PACKAGE_DESCRIPTION
  "Lowers T to CT, raises CT to T, and compiles both to native code over unbounded naturals.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What `ctc compile` runs, and links against.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc | clang, binutils, libc6-dev, libgmp-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "graphviz, libmimalloc2.0")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "texlive-science, cmake")
include(CPack)
