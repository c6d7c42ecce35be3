ctc_folder(render
  SOURCES
    # Pictures
    dot.cpp figure.cpp html.cpp latex.cpp markup.cpp pagination.cpp thread_colours.cpp
    # Terms
    coterms.cpp dialects.cpp export.cpp ski.cpp
  USES ctc_kernel ctc_text)
ctc_embed(ctc_render page_style ${CMAKE_CURRENT_SOURCE_DIR}/page.css)
ctc_embed(ctc_render page_script ${CMAKE_CURRENT_SOURCE_DIR}/page.js)
