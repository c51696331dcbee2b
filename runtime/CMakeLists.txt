lunsen_library(runtime)
target_link_libraries(lunsen-runtime PUBLIC Lunsen::adt fmt::fmt Threads::Threads)
target_compile_options(lunsen-runtime PRIVATE $<$<CONFIG:Release>:-O3>)
