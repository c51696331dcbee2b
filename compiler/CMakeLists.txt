lunsen_library(compiler)
target_link_libraries(lunsen-compiler PUBLIC Lunsen::runtime PRIVATE Lunsen::grammar)
lunsen_embed(lunsen-compiler ccs/library.mu)
