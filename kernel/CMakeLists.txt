ctc_folder(kernel USES ctc_core)
