# The Python package. For pip this is the top of the build, and makes a wheel. The project's tests add it as a
# folder, and get a package in python/ of the build folder that shares the objects of the commands.
cmake_minimum_required(VERSION 3.21)

if(SKBUILD)
  project(bellows_vm LANGUAGES C)
  set(core ${CMAKE_CURRENT_SOURCE_DIR}/core) # in an sdist
  if(NOT EXISTS ${core})
    set(core ${CMAKE_CURRENT_SOURCE_DIR}/../..)
  endif()
  find_package(Python 3.10 REQUIRED COMPONENTS Interpreter)
  set(BELLOWS_NANOARROW ${CMAKE_CURRENT_BINARY_DIR}/nanoarrow CACHE PATH "")
  execute_process(COMMAND ${Python_EXECUTABLE} ${core}/tools/nanoarrow/fetch ${BELLOWS_NANOARROW})
  add_subdirectory(${core} core EXCLUDE_FROM_ALL)
else()
  set(Python_EXECUTABLE ${BELLOWS_PYTHON})
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)

file(GLOB sources CONFIGURE_DEPENDS native/*.c)
Python_add_library(python_package MODULE ${sources})
target_compile_definitions(python_package PRIVATE Py_LIMITED_API=0x030A0000)
target_include_directories(python_package PRIVATE ${bellows_SOURCE_DIR})
target_link_libraries(python_package PRIVATE Bellows::belinfer_static)
set_target_properties(python_package PROPERTIES OUTPUT_NAME _native SUFFIX .abi3.so C_VISIBILITY_PRESET hidden)
add_dependencies(python_package belc belvm belinfer gallery)
set(gallery ${bellows_BINARY_DIR}/share/bellows/formats)

if(SKBUILD)
  install(TARGETS python_package DESTINATION belvm COMPONENT python)
  install(TARGETS belc belvm belinfer DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
  # The module and the command each look for the gallery from their own place.
  install(DIRECTORY ${gallery} DESTINATION belvm COMPONENT python)
  install(DIRECTORY ${gallery} DESTINATION ${SKBUILD_DATA_DIR}/share/bellows COMPONENT python)
  install(DIRECTORY ${bellows_BINARY_DIR}/notices DESTINATION belvm COMPONENT python OPTIONAL)
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/belvm)
set_target_properties(python_package PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS src/belvm/*.py)
foreach(member ${modules} ${gallery})
  get_filename_component(name ${member} NAME)
  file(CREATE_LINK ${member} ${package}/${name} SYMBOLIC)
endforeach()

# What pip makes of [project.scripts].
set(script ${PROJECT_BINARY_DIR}/bin/belvm-parquet)
file(WRITE ${script} "#!/bin/sh
PYTHONPATH='${PROJECT_BINARY_DIR}/python' exec '${BELLOWS_PYTHON}' -c 'from belvm._parquet import main; exit(main())'
")
file(CHMOD ${script} PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

file(GLOB scripts CONFIGURE_DEPENDS tests/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME python/${name} COMMAND ${BELLOWS_PYTHON} -m pytest -q -p no:cacheprovider ${script})
  set_tests_properties(python/${name} PROPERTIES LABELS release
                       ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;BELLOWS_BIN=${PROJECT_BINARY_DIR}/bin")
endforeach()
