folder_library(leapwise_cli . leapwise_frontend leapwise_master leapwise_worker leapwise_checker
               PkgConfig::JANSSON PkgConfig::PCAP)
get_target_property(sources leapwise_cli SOURCES)
list(FILTER sources EXCLUDE REGEX "/main\\.c$")
set_target_properties(leapwise_cli PROPERTIES SOURCES "${sources}")
set_source_files_properties(help.c help_manual.c PROPERTIES COMPILE_DEFINITIONS
  "LEAPWISE_VERSION=\"${PROJECT_VERSION}\";LEAPWISE_MSGPACK_VERSION=\"${MSGPACK_VERSION}\"")

add_executable(leapwise main.c)
target_link_libraries(leapwise leapwise_cli)
set_target_properties(leapwise PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

# The program writes its own manual page and completion, so they cannot fall behind its flags.
add_custom_command(TARGET leapwise POST_BUILD VERBATIM
                   COMMAND leapwise --manual > leapwise.1
                   COMMAND leapwise --completion > leapwise.bash
                   BYPRODUCTS leapwise.1 leapwise.bash)
