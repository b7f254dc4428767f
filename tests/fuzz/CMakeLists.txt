# Objects, so that the stubs among them win over the libraries' own solver and preprocessor.
file(GLOB sources CONFIGURE_DEPENDS targets/*.c)
add_library(leapwise_fuzz_targets OBJECT ${sources})
target_link_libraries(leapwise_fuzz_targets PUBLIC leapwise_cli)

if(LEAPWISE_FUZZ)
  add_executable(leapwise_fuzz libfuzzer.c)
  target_link_libraries(leapwise_fuzz leapwise_fuzz_targets)
  target_link_options(leapwise_fuzz PRIVATE -fsanitize=fuzzer)
  set_target_properties(leapwise_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endif()
