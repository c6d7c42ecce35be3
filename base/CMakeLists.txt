ctc_folder(base USES Threads::Threads fmt::fmt PkgConfig::UTF8PROC)
