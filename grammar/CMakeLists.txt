set(include_root ${PROJECT_BINARY_DIR}/include/grammar)
set(generated ${include_root}/lunsen/grammar)

# Generates NAMELexer and NAMEParser from the grammar files given after the name.
function(lunsen_grammar name)
  set(sources ${generated}/${name}Lexer.cpp ${generated}/${name}Parser.cpp)
  add_custom_command(
    OUTPUT ${sources} ${generated}/${name}Lexer.h ${generated}/${name}Parser.h
    COMMAND ${ANTLR_TOOL} -Dlanguage=Cpp -Werror -no-listener -encoding UTF-8 -package lunsen_grammar
            -o ${generated} ${ARGN}
    DEPENDS ${ARGN}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMENT "Generating the ${name} parser")
  target_sources(lunsen-grammar PRIVATE ${sources})
  target_sources(lunsen-parsers PRIVATE ${sources})
endfunction()

# Generation alone, which is all that the linter needs.
add_custom_target(lunsen-parsers)

add_library(lunsen-grammar STATIC)
add_dependencies(lunsen-grammar lunsen-parsers)
add_library(Lunsen::grammar ALIAS lunsen-grammar)
target_include_directories(lunsen-grammar SYSTEM PUBLIC ${include_root})
target_link_libraries(lunsen-grammar PUBLIC Lunsen::antlr)
target_precompile_headers(lunsen-grammar PRIVATE <antlr4-runtime.h>)
# Parsing spends its time in ANTLR's library; higher levels only slow the build.
target_compile_options(lunsen-grammar PRIVATE -O1 -w)

lunsen_grammar(Lunsen Lunsen.g4)
lunsen_grammar(Workbench WorkbenchLexer.g4 WorkbenchParser.g4)
