ctc_folder(translate USES ctc_kernel PkgConfig::ISL)
