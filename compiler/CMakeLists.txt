lunsen_library(compiler)
target_link_libraries(lunsen-compiler PUBLIC Lunsen::runtime PRIVATE Lunsen::grammar)
file(GLOB modules CONFIGURE_DEPENDS lunsen/library/*.lun)
lunsen_embed(lunsen-compiler ccs/library.mu ${modules})
