set(include_root ${PROJECT_BINARY_DIR}/include/grammar)
set(generated ${include_root}/lunsen/grammar)

find_program(ANTLR_TOOL antlr4 REQUIRED)
find_path(ANTLR_INCLUDE antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
# Clang rejects one of ANTLR's headers. Nothing uses it, so the umbrella header goes without it.
set(antlr_mended ${PROJECT_BINARY_DIR}/include/antlr)
file(READ ${ANTLR_INCLUDE}/antlr4-runtime.h umbrella)
string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" umbrella "${umbrella}")
file(CONFIGURE OUTPUT ${antlr_mended}/antlr4-runtime.h CONTENT "@umbrella@" @ONLY)

set(defer_tables ${PROJECT_SOURCE_DIR}/cmake/DeferTables.cmake)

# Generates NAMELexer and NAMEParser from the grammar files given after the name.
function(lunsen_grammar name)
  set(sources ${generated}/${name}Lexer.cpp ${generated}/${name}Parser.cpp)
  add_custom_command(
    OUTPUT ${sources} ${generated}/${name}Lexer.h ${generated}/${name}Parser.h
    COMMAND ${ANTLR_TOOL} -Dlanguage=Cpp -Werror -no-listener -encoding UTF-8 -package lunsen_grammar
            -o ${generated} ${ARGN}
    COMMAND ${CMAKE_COMMAND} "-DSOURCES=${sources}" -P ${defer_tables}
    DEPENDS ${ARGN} Text.g4 PathRules.g4 Lunsen.g4 ${defer_tables}
    VERBATIM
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
target_include_directories(lunsen-grammar SYSTEM PUBLIC
  "$<BUILD_INTERFACE:${include_root};${antlr_mended};${ANTLR_INCLUDE}>")
# ANTLR 4.7 writes u8"" literals where it means plain strings.
target_compile_options(lunsen-grammar PUBLIC -fno-char8_t)
set_target_properties(lunsen-grammar PROPERTIES EXPORT_NAME grammar)
target_link_libraries(lunsen-grammar PUBLIC Lunsen::antlr)
target_precompile_headers(lunsen-grammar PRIVATE <antlr4-runtime.h>)
# Parsing spends its time in ANTLR's library; higher levels only slow the build.
target_compile_options(lunsen-grammar PRIVATE -O1 -w)

lunsen_grammar(Lunsen Lunsen.g4)
lunsen_grammar(Workbench WorkbenchLexer.g4 WorkbenchParser.g4)
lunsen_grammar(Csp Csp.g4)
lunsen_grammar(Path Path.g4)
lunsen_grammar(Gcl Gcl.g4)
lunsen_grammar(Crsm Crsm.g4)
lunsen_grammar(Tccs Tccs.g4)
