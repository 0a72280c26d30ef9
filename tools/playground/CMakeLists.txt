# The project's C code as WebAssembly, with what the page calls. `build` configures this with emscripten.
cmake_minimum_required(VERSION 3.21)
project(bellows_playground LANGUAGES C)

# There is no zlib for this target. Its headers suit any machine, and native/inflate.c stands in for the rest.
set(ZLIB_INCLUDE_DIR ${PROJECT_BINARY_DIR}/zlib)
set(ZLIB_LIBRARY none)
add_library(ZLIB::ZLIB INTERFACE IMPORTED)
target_include_directories(ZLIB::ZLIB INTERFACE ${ZLIB_INCLUDE_DIR})
foreach(header zlib zconf)
  find_file(${header}_header ${header}.h PATHS /usr/include /usr/local/include NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  file(COPY ${${header}_header} DESTINATION ${ZLIB_INCLUDE_DIR})
endforeach()

# What the C library is known to have: each probe would cost a link, which is slow here.
set(Iconv_IS_BUILT_IN ON)
set(CMAKE_HAVE_LIBC_PTHREAD ON)

set(BELLOWS_ZSTD OFF)
add_subdirectory(../.. core EXCLUDE_FROM_ALL)

file(GLOB sources CONFIGURE_DEPENDS native/*.c)
add_executable(bellows ${sources})
target_include_directories(bellows PRIVATE ${bellows_SOURCE_DIR})
target_compile_options(bellows PRIVATE -Wall -Wextra -Wshadow -Wconversion -Wmissing-prototypes)
target_link_libraries(bellows PRIVATE bellows_common bellows_compiler bellows_infer bellows_vm)
target_link_options(bellows PRIVATE --no-entry --js-library=${PROJECT_SOURCE_DIR}/native/host.js
                    -sMODULARIZE=1 -sENVIRONMENT=worker -sDYNAMIC_EXECUTION=0 -sALLOW_MEMORY_GROWTH=1
                    -sTOTAL_STACK=8MB -sEXPORTED_FUNCTIONS=_malloc,_free)
set_target_properties(bellows PROPERTIES LINK_DEPENDS ${PROJECT_SOURCE_DIR}/native/host.js)
