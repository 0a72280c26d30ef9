# The one place that uses both the compiler and the VM.
file(GLOB sources CONFIGURE_DEPENDS *.c read/*.c find/*.c fit/*.c write/*.c)
add_library(bellows_infer OBJECT ${sources})
target_include_directories(bellows_infer PUBLIC ${PROJECT_SOURCE_DIR}/common)
target_link_libraries(bellows_infer PUBLIC bellows_vm)

# The command finds the gallery as belvm does. From this archive, the linker takes what that needs.
add_library(belvm_parts STATIC "$<FILTER:$<TARGET_OBJECTS:belvm>,EXCLUDE,/main[.]c>")
set_target_properties(belvm_parts PROPERTIES LINKER_LANGUAGE C)
add_dependencies(belvm_parts belvm)
target_link_libraries(belvm_parts PRIVATE $<TARGET_PROPERTY:belvm,LINK_LIBRARIES>)

file(GLOB sources CONFIGURE_DEPENDS command/*.c)
add_executable(belinfer ${sources})
target_link_libraries(belinfer PRIVATE belvm_parts bellows_cli bellows_infer bellows_common bellows_compiler bellows_vm)
set_target_properties(belinfer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
