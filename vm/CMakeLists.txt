file(GLOB_RECURSE sources CONFIGURE_DEPENDS api/*.c detect/*.c input/*.c inspect/*.c load/*.c output/*.c run/*.c scan/*.c)
list(FILTER sources EXCLUDE REGEX "/output/tables/[^/]*$") # they are part of the command
add_library(bellows_vm OBJECT ${sources})
target_link_libraries(bellows_vm PUBLIC Iconv::Iconv Threads::Threads ZLIB::ZLIB ${CMAKE_DL_LIBS} m)
if(BELLOWS_ZSTD)
  set_source_files_properties(input/unpack/zstd.c PROPERTIES COMPILE_DEFINITIONS HAS_ZSTD)
  target_include_directories(bellows_vm PRIVATE ${ZSTD_INCLUDE_DIR})
  target_link_libraries(bellows_vm PUBLIC ${ZSTD_LIBRARY})
endif()

# These libraries are loaded when a file needs them, so the build wants only their headers.
include(CheckIncludeFile)
function(bellows_unpack_if_present codec header)
  string(TOUPPER HAS_${codec} found)
  check_include_file(${header} ${found})
  if(${found})
    set_source_files_properties(input/unpack/${codec}.c PROPERTIES COMPILE_DEFINITIONS ${found})
  else()
    message(STATUS "${header} is not installed: this build cannot read ${codec}")
    unset(${found} CACHE)
  endif()
endfunction()
bellows_unpack_if_present(bzip2 bzlib.h)
bellows_unpack_if_present(xz lzma.h)

# Pairs of fields moved as one vector would stall on the stores just before them.
set_source_files_properties(run/quick/run.c PROPERTIES COMPILE_OPTIONS -fno-tree-slp-vectorize)

add_subdirectory(command)
