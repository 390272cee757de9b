# A project of its own: copy this folder anywhere. It uses an installed Terrane, or fetches and
# builds the library when given -DTERRANE_GIT_URL=...
cmake_minimum_required(VERSION 3.21)
project(heights LANGUAGES C)

set(TERRANE_GIT_URL "" CACHE STRING "A git repository to fetch Terrane from")
set(TERRANE_GIT_TAG main CACHE STRING "Its branch, tag or commit")

if(TERRANE_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(terrane GIT_REPOSITORY ${TERRANE_GIT_URL} GIT_TAG ${TERRANE_GIT_TAG})
  FetchContent_MakeAvailable(terrane)
else()
  find_package(terrane 1 REQUIRED)
endif()

add_executable(heights heights.c)
target_link_libraries(heights PRIVATE terrane::terrane)
