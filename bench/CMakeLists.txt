add_executable(leapwise_measure measure.c)
