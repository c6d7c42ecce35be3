ctc_folder(base
  SOURCES
    components.cpp refusals.cpp
    process/interruptions.cpp process/scratch_folder.cpp
    text/layout.cpp text/unicode.cpp text/unique_names.cpp
  USES fmt::fmt PkgConfig::UTF8PROC)
