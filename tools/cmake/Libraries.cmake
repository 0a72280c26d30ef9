# libbellows, libbellowsc and libbelinfer, shared and static, in lib/ of the build folder. Only bellows_* is exported.

# A static library shows the linker its hidden symbols too. So its objects are first joined into one, in which
# those are made local: then they clash neither with the user's names nor with the other library's.
function(bellows_join_objects output)
  separate_arguments(flags NATIVE_COMMAND "${CMAKE_C_FLAGS}")
  set(join ${CMAKE_C_COMPILER} ${flags} -fno-sanitize=all -r -nostdlib -o ${output} ${ARGN})
  if(APPLE) # its linker localizes as it joins
    set(commands COMMAND ${join})
  else()
    set(commands COMMAND ${join} -Wl,--force-group-allocation COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${output})
  endif()
  add_custom_command(OUTPUT ${output} ${commands} DEPENDS ${ARGN} COMMAND_EXPAND_LISTS VERBATIM)
endfunction()

# Makes the targets libNAME and libNAME_static from bellows_common, the object library `part`, and any
# further objects.
function(bellows_add_library name part)
  set(objects $<TARGET_OBJECTS:bellows_common> $<TARGET_OBJECTS:${part}> ${ARGN})
  add_library(lib${name} SHARED ${objects})
  set_target_properties(lib${name} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

  bellows_join_objects(${PROJECT_BINARY_DIR}/${name}.o ${objects})
  add_library(lib${name}_static STATIC ${PROJECT_BINARY_DIR}/${name}.o)
  add_dependencies(lib${name}_static bellows_common ${part})

  get_property(dependencies TARGET ${part} PROPERTY LINK_LIBRARIES)
  list(FILTER dependencies EXCLUDE REGEX "^bellows_")
  foreach(suffix "" _static)
    set(target lib${name}${suffix})
    add_library(Bellows::${name}${suffix} ALIAS ${target})
    target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/common>)
    target_link_libraries(${target} PRIVATE "$<BUILD_INTERFACE:${dependencies}>" m)
    set_target_properties(${target} PROPERTIES
      OUTPUT_NAME ${name} EXPORT_NAME ${name}${suffix} LINKER_LANGUAGE C
      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  endforeach()
endfunction()

bellows_add_library(bellows bellows_vm)
bellows_add_library(bellowsc bellows_compiler)

# It calls the other two through their interfaces, but has its own copy of the input layer, which they hide.
bellows_add_library(belinfer bellows_infer "$<FILTER:$<TARGET_OBJECTS:bellows_vm>,INCLUDE,[.]dir/[./]*input/>"
                    "$<FILTER:$<TARGET_OBJECTS:bellows_vm>,INCLUDE,[.]dir/[./]*scan/>")
get_property(input_dependencies TARGET bellows_vm PROPERTY LINK_LIBRARIES)
foreach(suffix "" _static)
  add_dependencies(libbelinfer${suffix} bellows_vm)
  target_include_directories(libbelinfer${suffix} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/tools/infer>)
  target_link_libraries(libbelinfer${suffix} PUBLIC libbellowsc${suffix} libbellows${suffix}
                        PRIVATE "$<BUILD_INTERFACE:${input_dependencies}>")
endforeach()
set_target_properties(libbelinfer PROPERTIES INSTALL_RPATH $ORIGIN)
