cmake_minimum_required(VERSION 3.18)
project(leapwise VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Proves two packet parsers equivalent, or prints a packet on which they differ")

option(LEAPWISE_TESTS "Build the tests" OFF)
option(LEAPWISE_STRICT "Treat warnings as errors" OFF)
option(LEAPWISE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(LEAPWISE_FUZZ "Build the libFuzzer program, with sanitizers; needs clang" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Assertions guard soundness, so release builds keep them.
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
                    -Wmissing-prototypes -Wcast-qual -Wformat=2 -Wvla -Wundef)
if(LEAPWISE_STRICT)
  add_compile_options(-Werror)
endif()
if(LEAPWISE_FUZZ)
  # Tracing comparisons is slow, and these formats have no large magic numbers to find.
  add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp)
endif()
if(LEAPWISE_SANITIZE OR LEAPWISE_FUZZ)
  add_compile_options(-g1 -O1 -fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

include(cmake/dependencies.cmake)
include(cmake/folder_library.cmake)

add_subdirectory(core)
add_subdirectory(frontend)
add_subdirectory(proto)
add_subdirectory(worker)
add_subdirectory(cluster)
add_subdirectory(master)
add_subdirectory(cli)
add_subdirectory(bench)
include(cmake/packaging.cmake)
if(LEAPWISE_TESTS OR LEAPWISE_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(LEAPWISE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
