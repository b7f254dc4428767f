folder_library(leapwise_cli . leapwise_frontend leapwise_master leapwise_worker leapwise_checker
               PkgConfig::JANSSON PkgConfig::PCAP)
set_source_files_properties(help.c help_manual.c PROPERTIES COMPILE_DEFINITIONS
  "LEAPWISE_VERSION=\"${PROJECT_VERSION}\";LEAPWISE_MSGPACK_VERSION=\"${MSGPACK_VERSION}\"")
