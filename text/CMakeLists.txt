ctc_folder(text SOURCES layout.cpp unicode.cpp unique_names.cpp USES PkgConfig::UTF8PROC)
