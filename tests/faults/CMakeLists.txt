# Programs in which a chosen allocation, read or write fails.
include(CheckFunctionExists)
check_function_exists(__libc_malloc HAVE_GLIBC_MALLOC)
if(NOT HAVE_GLIBC_MALLOC)
  message(STATUS "The C library is not glibc: the tests of failing calls are left out")
  return()
endif()

# A sanitizer allocates before it is ready to run the code that it has instrumented.
add_library(faults OBJECT faults.c)
target_compile_options(faults PRIVATE -fno-sanitize=all)

foreach(command belc belvm)
  add_executable(faulty_${command} command.c $<TARGET_OBJECTS:${command}>)
  target_link_libraries(faulty_${command} PRIVATE faults $<TARGET_PROPERTY:${command},LINK_LIBRARIES>)
  target_link_options(faulty_${command} PRIVATE
                      LINKER:--wrap=main,--wrap=read,--wrap=pread64,--wrap=write,--wrap=rename)
endforeach()

if(TARGET test_support)
  add_executable(test_library_faults test_library_faults.c)
  target_link_libraries(test_library_faults PRIVATE faults test_support bellows_common bellows_compiler bellows_vm)
  add_test(NAME test_library_faults COMMAND test_library_faults)

  add_executable(test_infer_faults test_infer_faults.c)
  target_link_libraries(test_infer_faults PRIVATE faults test_support bellows_infer bellows_common bellows_compiler
                        bellows_vm)
  add_test(NAME test_infer_faults COMMAND test_infer_faults)
endif()
