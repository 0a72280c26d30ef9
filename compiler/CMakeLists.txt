find_program(RE2C re2c)
find_program(LEMON lemon)
foreach(tool re2c lemon)
  string(TOUPPER ${tool} variable)
  if(NOT ${variable})
    list(APPEND missing_tools ${tool})
  endif()
endforeach()
if(missing_tools)
  list(JOIN missing_tools " " missing_tools)
  message(FATAL_ERROR "To generate its lexer and parser, Bellows needs: ${missing_tools}\n"
                      "  Debian, Ubuntu:  sudo apt-get install ${missing_tools}\n"
                      "  Fedora:          sudo dnf install ${missing_tools}\n"
                      "  macOS:           brew install ${missing_tools}\n")
endif()

set(written ${CMAKE_CURRENT_SOURCE_DIR}/parse)
set(generated ${CMAKE_CURRENT_BINARY_DIR})

add_custom_command(OUTPUT ${generated}/lexer.c
                   COMMAND ${RE2C} -W -Werror --no-generation-date -o ${generated}/lexer.c ${written}/lexer.re
                   DEPENDS ${written}/lexer.re VERBATIM)
# Left to itself, lemon would prefer any lempar.c in the current folder to its own template.
get_filename_component(lemon_folder ${LEMON} DIRECTORY)
find_file(LEMON_TEMPLATE lempar.c HINTS ${lemon_folder}/../share/lemon ${lemon_folder} NO_CMAKE_FIND_ROOT_PATH
          NO_DEFAULT_PATH)
if(LEMON_TEMPLATE)
  set(template -T${LEMON_TEMPLATE})
endif()
# lemon fails on a conflict. It leaves an unchanged header alone, which would look out of date for ever.
add_custom_command(OUTPUT ${generated}/parser.c ${generated}/parser.h
                   COMMAND ${LEMON} -q ${template} -d${generated} ${written}/parser.y
                   COMMAND ${CMAKE_COMMAND} -E touch ${generated}/parser.h
                   DEPENDS ${written}/parser.y VERBATIM)
# For lemon's template, which is not ours to mend.
set_source_files_properties(${generated}/parser.c PROPERTIES COMPILE_OPTIONS
                            "-Wno-conversion;-Wno-missing-prototypes;-Wno-unused-parameter;-Wno-unused-variable")

file(GLOB sources CONFIGURE_DEPENDS *.c parse/*.c check/*.c generate/*.c pattern/*.c)
add_library(bellows_compiler OBJECT ${sources} ${generated}/lexer.c ${generated}/parser.c ${generated}/parser.h)
target_include_directories(bellows_compiler PRIVATE ${generated})

add_library(belc_command OBJECT command/command.c command/launcher.c command/options.c)
foreach(command belc bellowsc)
  add_executable(${command} command/${command}.c)
  target_link_libraries(${command} PRIVATE belc_command bellows_cli bellows_compiler bellows_common m)
  set_target_properties(${command} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endforeach()
