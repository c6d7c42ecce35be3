ctc_folder(render
  SOURCES
    export/dialects.cpp export/export.cpp export/ski.cpp
    pictures/coterms.cpp pictures/dot.cpp pictures/figure.cpp pictures/html.cpp pictures/latex.cpp
    pictures/markup.cpp pictures/pagination.cpp pictures/thread_colours.cpp
  USES ctc_kernel)
ctc_embed(ctc_render page_style ${CMAKE_CURRENT_SOURCE_DIR}/pictures/page.css)
ctc_embed(ctc_render page_script ${CMAKE_CURRENT_SOURCE_DIR}/pictures/page.js)
