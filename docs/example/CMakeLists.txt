cmake_minimum_required(VERSION 3.25)
project(Deadlocks LANGUAGES CXX)

set(LUNSEN_URL "" CACHE STRING "A git URL to fetch lunsen from, if it is not installed")
if(LUNSEN_URL)
  include(FetchContent)
  FetchContent_Declare(Lunsen GIT_REPOSITORY ${LUNSEN_URL} GIT_TAG main)
  FetchContent_MakeAvailable(Lunsen)
else()
  find_package(Lunsen 0.1 REQUIRED)
endif()

add_executable(deadlocks deadlocks.cpp)
target_link_libraries(deadlocks PRIVATE Lunsen::compiler)

add_executable(verdicts verdicts.cpp)
target_link_libraries(verdicts PRIVATE Lunsen::compiler)
