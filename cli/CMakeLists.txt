folder_library(leapwise_cli . leapwise_frontend leapwise_master leapwise_worker leapwise_checker
               PkgConfig::JANSSON PkgConfig::PCAP)
