folder_library(leapwise_proto . leapwise_model PkgConfig::MSGPACK)
