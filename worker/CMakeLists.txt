folder_library(leapwise_worker . leapwise_symbolic leapwise_proto PkgConfig::Z3)
