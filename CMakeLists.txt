cmake_minimum_required(VERSION 3.21)
project(bellows VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Reads line-oriented text files from a short description of their format")

option(BELLOWS_WERROR "Treat compiler warnings as errors" OFF)
option(BELLOWS_ZSTD "Read zstd, through libzstd" ON)
option(BELLOWS_TESTS "Add the tests whose tools are installed" ${PROJECT_IS_TOP_LEVEL})

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wvla
                    -Wformat=2 -ffp-contract=off)
if(BELLOWS_WERROR)
  add_compile_options(-Werror)
endif()
if(CMAKE_SIZEOF_VOID_P EQUAL 4 AND CMAKE_SYSTEM_PROCESSOR MATCHES "i.86|x86_64")
  # The x87 unit rounds twice, which would change the result of a test on Floats.
  add_compile_options(-msse2 -mfpmath=sse)
endif()

find_package(Iconv REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
if(BELLOWS_ZSTD)
  find_path(ZSTD_INCLUDE_DIR zstd.h REQUIRED)
  find_library(ZSTD_LIBRARY zstd REQUIRED)
endif()

add_subdirectory(common)
add_subdirectory(compiler)
add_subdirectory(vm)
add_subdirectory(tools/infer)
include(tools/cmake/Libraries.cmake)
include(tools/cmake/Gallery.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(tools/cmake/Install.cmake)
endif()

if(BELLOWS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
