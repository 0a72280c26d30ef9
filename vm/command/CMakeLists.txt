add_subdirectory(${PROJECT_SOURCE_DIR}/common/cli ${PROJECT_BINARY_DIR}/common/cli)

file(GLOB sources CONFIGURE_DEPENDS *.c ../output/tables/*.c)
add_executable(belvm ${sources})
target_link_libraries(belvm PRIVATE bellows_cli bellows_common bellows_vm)
set_target_properties(belvm PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(${PROJECT_SOURCE_DIR}/tools/cmake/Nanoarrow.cmake)
if(TARGET nanoarrow)
  target_link_libraries(belvm PRIVATE nanoarrow)
endif()
