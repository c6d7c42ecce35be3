ctc_folder(core USES ctc_base PkgConfig::GMPXX)
