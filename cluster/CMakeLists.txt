folder_library(leapwise_cluster . leapwise_base MPI::MPI_C PkgConfig::HWLOC)
