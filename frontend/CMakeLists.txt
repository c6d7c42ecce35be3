ctc_folder(frontend USES ctc_kernel)
ctc_embed(ctc_frontend prelude_source ${CMAKE_CURRENT_SOURCE_DIR}/prelude.t)

# Syntax and terms have forms of the same names, so the printers never share a batch with the rest.
set_target_properties(ctc_frontend PROPERTIES UNITY_BUILD_MODE GROUP)
