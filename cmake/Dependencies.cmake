# What the libraries need. This file is installed, and find_package(Lunsen) reads it too.
if(TARGET Lunsen::adt)
  return()
endif()

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

# Static archives keep start-up short, and leave no LLVM to install at run time.
find_path(LLVM_ADT_INCLUDE llvm/ADT/SmallVector.h HINTS /usr/lib/llvm-14/include REQUIRED)
find_library(LLVM_SUPPORT_LIBRARY libLLVMSupport.a HINTS /usr/lib/llvm-14/lib REQUIRED)
add_library(Lunsen::adt INTERFACE IMPORTED)
target_include_directories(Lunsen::adt INTERFACE ${LLVM_ADT_INCLUDE})
target_link_libraries(Lunsen::adt INTERFACE ${LLVM_SUPPORT_LIBRARY} tinfo)

find_library(ANTLR_LIBRARY libantlr4-runtime.a REQUIRED)
add_library(Lunsen::antlr INTERFACE IMPORTED)
target_link_libraries(Lunsen::antlr INTERFACE ${ANTLR_LIBRARY} uuid)

# Native code is for x86-64. Elsewhere the interpreter serves.
add_library(Lunsen::asmjit INTERFACE IMPORTED)
string(REGEX MATCH "^(x86_64|amd64)$" LUNSEN_X86 "${CMAKE_SYSTEM_PROCESSOR}")
if(LUNSEN_X86)
  find_library(ASMJIT_LIBRARY libasmjit.a REQUIRED)
  target_link_libraries(Lunsen::asmjit INTERFACE ${ASMJIT_LIBRARY})
endif()
