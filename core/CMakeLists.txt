folder_library(leapwise_base base Threads::Threads PkgConfig::XXHASH m)
folder_library(leapwise_model model leapwise_base PkgConfig::GMP)
# Siblings on purpose: the checker cannot link to the engine's code.
folder_library(leapwise_symbolic symbolic leapwise_model)
folder_library(leapwise_checker checker leapwise_model)
