ctc_folder(render USES ctc_kernel)
ctc_embed(ctc_render page_style ${CMAKE_CURRENT_SOURCE_DIR}/pictures/page.css)
ctc_embed(ctc_render page_script ${CMAKE_CURRENT_SOURCE_DIR}/pictures/page.js)
