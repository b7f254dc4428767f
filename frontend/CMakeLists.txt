folder_library(leapwise_frontend . leapwise_model)
