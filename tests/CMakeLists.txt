# Each unit/test_*.c is a cmocka program, linked with the project's internals and all of support/.
find_path(CMOCKA_INCLUDE_DIR cmocka.h)
find_library(CMOCKA_LIBRARY cmocka)
if(CMOCKA_INCLUDE_DIR AND CMOCKA_LIBRARY)
  file(GLOB support CONFIGURE_DEPENDS support/*.c)
  add_library(test_support STATIC ${support})
  target_include_directories(test_support PUBLIC ${CMOCKA_INCLUDE_DIR})
  target_compile_definitions(test_support PUBLIC PROJECT_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(test_support PUBLIC bellows_common bellows_compiler bellows_vm ${CMOCKA_LIBRARY})

  file(GLOB units CONFIGURE_DEPENDS unit/test_*.c)
  foreach(unit ${units})
    get_filename_component(name ${unit} NAME_WE)
    add_executable(${name} ${unit})
    target_link_libraries(${name} PRIVATE test_support)
    add_test(NAME ${name} COMMAND ${name})
  endforeach()
else()
  message(STATUS "cmocka is not installed: the unit tests are left out")
endif()

add_subdirectory(faults)
add_subdirectory(fuzz)

# Each FOLDER/test_*.py is a test of the built commands. Those labelled `release` are about the packaging and the
# tools around the commands, and gain nothing from a build with sanitizers.
find_program(BELLOWS_PYTHON python3 DOC "The Python, with pytest, that runs the tests of the commands")
execute_process(COMMAND ${BELLOWS_PYTHON} -c "import pytest" RESULT_VARIABLE no_pytest OUTPUT_QUIET ERROR_QUIET)
if(no_pytest)
  message(STATUS "pytest is not installed: the tests of the commands are left out")
  return()
endif()

file(GLOB scripts CONFIGURE_DEPENDS */test_*.py)
foreach(script ${scripts})
  string(REGEX REPLACE ".*/([^/]+/[^/]+)[.]py$" "\\1" name ${script})
  add_test(NAME ${name} COMMAND ${BELLOWS_PYTHON} -m pytest -q -p no:cacheprovider ${script})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT BELLOWS_BIN=${PROJECT_BINARY_DIR}/bin)
  if(name MATCHES "^(tools/|docs/test_c_example)")
    set_tests_properties(${name} PROPERTIES LABELS release)
  endif()
endforeach()

option(BELLOWS_PYTHON_PACKAGE "Build and test the Python package; needs tools/python/requirements.txt" OFF)
if(BELLOWS_PYTHON_PACKAGE)
  add_subdirectory(${PROJECT_SOURCE_DIR}/tools/python ${PROJECT_BINARY_DIR}/tools/python)
  # For the examples in Python.
  set_property(TEST docs/test_docs APPEND PROPERTY ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()
