# Run by `cmake --install`, which sets no policies.
cmake_policy(VERSION 3.25)

# Installs the headers that follow `destination`, and all of our own that they include. Their paths
# are relative to `source`.
function(lunsen_install_headers source destination)
  cmake_path(ABSOLUTE_PATH destination BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}/")
  set(own_include "^#include \"lunsen/([^\"]+)\".*")
  set(pending ${ARGN})
  set(installed "")
  while(pending)
    list(POP_FRONT pending header)
    if(header IN_LIST installed)
      continue()
    endif()
    list(APPEND installed ${header})
    cmake_path(GET header PARENT_PATH folder)
    file(INSTALL "${source}/${header}" DESTINATION "${destination}/${folder}")
    file(STRINGS "${source}/${header}" included REGEX "${own_include}")
    list(TRANSFORM included REPLACE "${own_include}" "\\1")
    list(APPEND pending ${included})
  endwhile()
  set(CMAKE_INSTALL_MANIFEST_FILES "${CMAKE_INSTALL_MANIFEST_FILES}" PARENT_SCOPE)
endfunction()
