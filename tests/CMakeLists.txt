pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_program(PYTHON python3 REQUIRED)

folder_library(leapwise_test_support support leapwise_cli PkgConfig::CMOCKA)

# tests/FOLDER/test_NAME.c is the cmocka program FOLDER_NAME. Tests run in the source root.
file(GLOB programs CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */test_*.c)
foreach(source IN LISTS programs)
  string(REGEX REPLACE "/test_(.*)\\.c" "_\\1" name "${source}")
  add_executable(${name} ${source})
  target_link_libraries(${name} leapwise_test_support)
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endforeach()
target_link_libraries(fuzz_replay leapwise_fuzz_targets)

# tests/system/test_NAME.py drives the built program, as the test system_NAME.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" system/test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "/test_(.*)\\.py" "_\\1" name "${script}")
  add_test(NAME ${name} COMMAND "${PYTHON}" -B "tests/${script}" -v
           WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT
    "LEAPWISE_BUILD=${PROJECT_BINARY_DIR};LEAPWISE_SANITIZED=$<BOOL:${LEAPWISE_SANITIZE}>")
endforeach()
