# The target `nanoarrow`: its IPC writer, from the source that tools/nanoarrow/fetch gets. Without that source
# there is no such target, and belvm says what it lacks.
set(BELLOWS_NANOARROW ${PROJECT_SOURCE_DIR}/build/nanoarrow CACHE PATH "Where tools/nanoarrow/fetch put its files")
set(nanoarrow ${BELLOWS_NANOARROW}/nanoarrow)
set(flatcc ${BELLOWS_NANOARROW}/flatcc)

file(GLOB found CONFIGURE_DEPENDS ${BELLOWS_NANOARROW}/requirements.tx[t])
if(NOT found)
  message(STATUS "nanoarrow is not there: belvm will write no Arrow or Parquet files. See tools/nanoarrow/fetch")
  return()
endif()

file(STRINGS ${found} pin REGEX "^nanoarrow==")
string(REGEX MATCH "([0-9]+)[.]([0-9]+)[.]([0-9]+)" NANOARROW_VERSION "${pin}")
set(NANOARROW_VERSION_MAJOR ${CMAKE_MATCH_1})
set(NANOARROW_VERSION_MINOR ${CMAKE_MATCH_2})
set(NANOARROW_VERSION_PATCH ${CMAKE_MATCH_3})
configure_file(${nanoarrow}/nanoarrow_config.h.in ${CMAKE_CURRENT_BINARY_DIR}/include/nanoarrow/nanoarrow_config.h)

# Their licence asks that these go with every copy of belvm.
file(GLOB_RECURSE notices RELATIVE ${BELLOWS_NANOARROW} ${BELLOWS_NANOARROW}/LICENSE* ${BELLOWS_NANOARROW}/NOTICE*)
foreach(notice ${notices})
  configure_file(${BELLOWS_NANOARROW}/${notice} ${PROJECT_BINARY_DIR}/notices/nanoarrow/${notice} COPYONLY)
endforeach()

set(parts common/array.c common/schema.c common/utils.c ipc/codecs.c ipc/decoder.c ipc/encoder.c ipc/writer.c)
list(TRANSFORM parts PREPEND ${nanoarrow}/)
set(runtime builder.c emitter.c refmap.c verifier.c)
list(TRANSFORM runtime PREPEND ${flatcc}/src/runtime/)
add_library(nanoarrow STATIC ${parts} ${runtime})
target_include_directories(nanoarrow SYSTEM PUBLIC ${BELLOWS_NANOARROW} ${CMAKE_CURRENT_BINARY_DIR}/include
                           PRIVATE ${flatcc}/include)
# With assertions, flatcc aborts when an allocation fails.
target_compile_definitions(nanoarrow PRIVATE NDEBUG INTERFACE BELLOWS_HAS_NANOARROW)
# Its warnings are not ours to mend, and flatcc stores unaligned numbers on purpose.
target_compile_options(nanoarrow PRIVATE -w -fno-sanitize=undefined -ffunction-sections -fdata-sections)
if(NOT APPLE)
  target_link_options(nanoarrow INTERFACE LINKER:--gc-sections)
endif()
