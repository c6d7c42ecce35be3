# Every build compiles the target, so that it keeps up; only the `fuzz` preset links it.
add_library(ctc_fuzz_target OBJECT frontend_fuzzer.cpp)
target_link_libraries(ctc_fuzz_target PUBLIC ctc_frontend ctc_translate)

if(CTC_FUZZ)
  add_executable(ctc_fuzzer)
  target_link_libraries(ctc_fuzzer PRIVATE ctc_fuzz_target -fsanitize=fuzzer)
endif()
