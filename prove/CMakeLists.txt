ctc_folder(prove USES ctc_render ctc_translate)
foreach(chapter basics division powers numerals recursion tables)
  ctc_embed(ctc_prove coq_${chapter} ${CMAKE_CURRENT_SOURCE_DIR}/coq/${chapter}.v)
endforeach()
