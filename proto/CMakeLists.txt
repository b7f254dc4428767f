folder_library(leapwise_proto . leapwise_symbolic PkgConfig::MSGPACK)
