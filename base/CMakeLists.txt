ctc_folder(base USES fmt::fmt PkgConfig::UTF8PROC)
