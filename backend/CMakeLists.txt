ctc_folder(backend USES ctc_core ctc_runtime)
target_link_libraries(ctc_backend PRIVATE ctc_llvm)
