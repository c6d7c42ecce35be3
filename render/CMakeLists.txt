ctc_folder(render
  SOURCES
    export/copies.cpp export/data_text.cpp export/dialects.cpp export/export.cpp export/sizes.cpp
    export/ski.cpp export/vocabulary.cpp
    pictures/coterms.cpp pictures/dot.cpp pictures/figure.cpp pictures/html.cpp pictures/latex.cpp
    pictures/markup.cpp pictures/pagination.cpp pictures/thread_colours.cpp
  USES ctc_kernel)
ctc_embed(ctc_render page_style ${CMAKE_CURRENT_SOURCE_DIR}/pictures/page.css)
ctc_embed(ctc_render page_script ${CMAKE_CURRENT_SOURCE_DIR}/pictures/page.js)
