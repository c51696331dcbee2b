lunsen_library(cwb-export)
target_link_libraries(lunsen-cwb-export PUBLIC Lunsen::runtime)
