add_executable(leapwise_measure measure.c)

# The real master and workers over a simulated network.
file(GLOB sources CONFIGURE_DEPENDS simulation/*.c)
add_executable(leapwise_simulate ${sources})
if(NOT LEAPWISE_TESTS)
  set_target_properties(leapwise_simulate PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
target_link_libraries(leapwise_simulate leapwise_cli)
target_link_options(leapwise_simulate PRIVATE
  "LINKER:--wrap=solver_open,--wrap=usage_thread_cpu_seconds,--wrap=usage_wall_seconds")
