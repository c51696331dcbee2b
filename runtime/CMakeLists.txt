lunsen_library(runtime)
target_link_libraries(lunsen-runtime PUBLIC Lunsen::adt fmt::fmt)
