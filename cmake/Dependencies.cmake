find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# Static archives keep start-up short, and leave no LLVM to install at run time.
find_path(LLVM_ADT_INCLUDE llvm/ADT/SmallVector.h HINTS /usr/lib/llvm-14/include REQUIRED)
find_library(LLVM_SUPPORT_LIBRARY libLLVMSupport.a HINTS /usr/lib/llvm-14/lib REQUIRED)
add_library(Lunsen::adt INTERFACE IMPORTED)
target_include_directories(Lunsen::adt INTERFACE ${LLVM_ADT_INCLUDE})
target_link_libraries(Lunsen::adt INTERFACE ${LLVM_SUPPORT_LIBRARY} tinfo)

find_program(ANTLR_TOOL antlr4 REQUIRED)
find_path(ANTLR_INCLUDE antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
find_library(ANTLR_LIBRARY libantlr4-runtime.a REQUIRED)
# Clang rejects one of ANTLR's headers. Nothing uses it, so the umbrella header goes without it.
set(antlr_mended ${PROJECT_BINARY_DIR}/include/antlr)
file(READ ${ANTLR_INCLUDE}/antlr4-runtime.h umbrella)
string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" umbrella "${umbrella}")
file(CONFIGURE OUTPUT ${antlr_mended}/antlr4-runtime.h CONTENT "@umbrella@" @ONLY)
add_library(Lunsen::antlr INTERFACE IMPORTED)
target_include_directories(Lunsen::antlr INTERFACE ${antlr_mended} ${ANTLR_INCLUDE})
target_link_libraries(Lunsen::antlr INTERFACE ${ANTLR_LIBRARY} uuid)
# ANTLR 4.7 writes u8"" literals where it means plain strings.
target_compile_options(Lunsen::antlr INTERFACE -fno-char8_t)

find_library(EDIT_LIBRARY edit REQUIRED)
