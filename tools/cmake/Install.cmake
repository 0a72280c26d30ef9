# What `cmake --install` puts where, and the Debian package that `cpack` makes of it.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(data ${CMAKE_INSTALL_DATADIR})

install(TARGETS belc bellowsc belinfer belvm)
# belvm finds the gallery from its own place.
get_filename_component(commands_parent ./${CMAKE_INSTALL_BINDIR} DIRECTORY)
install(DIRECTORY ${BELLOWS_GALLERY_DIR}/ DESTINATION ${commands_parent}/share/bellows/formats)
install(DIRECTORY samples DESTINATION ${data}/bellows)

install(TARGETS libbellows libbellows_static libbellowsc libbellowsc_static libbelinfer libbelinfer_static
        EXPORT Bellows INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES common/bellows.h common/bellows_arrow.h tools/infer/bellows_infer.h TYPE INCLUDE)

# Plain names, so that a user of the shared library needs no development files of zlib or zstd.
set(vm_dependencies z pthread ${CMAKE_DL_LIBS})
if(BELLOWS_ZSTD)
  list(APPEND vm_dependencies zstd)
endif()
if(NOT Iconv_IS_BUILT_IN)
  list(APPEND vm_dependencies iconv)
endif()
foreach(dependency ${vm_dependencies})
  target_link_libraries(libbellows_static PRIVATE $<INSTALL_INTERFACE:${dependency}>)
endforeach()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Bellows)
write_basic_package_version_file(BellowsConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT Bellows NAMESPACE Bellows:: FILE BellowsConfig.cmake DESTINATION ${package_dir})
install(FILES ${PROJECT_BINARY_DIR}/BellowsConfigVersion.cmake DESTINATION ${package_dir})

# The paths are relative to the file, so they hold under any --prefix.
function(bellows_install_pkg_config name description)
  file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  list(JOIN ARGN " -l" private)
  configure_file(tools/cmake/library.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
bellows_install_pkg_config(bellows "${PROJECT_DESCRIPTION}" ${vm_dependencies} m)
bellows_install_pkg_config(bellowsc "Compiles Bellows descriptions to bytecode" m)
bellows_install_pkg_config(belinfer "Writes a Bellows description from example files" bellowsc bellows
                           ${vm_dependencies} m)

install(DIRECTORY docs/man/ DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY tools/completion/bash/ DESTINATION ${data}/bash-completion/completions)
install(DIRECTORY tools/completion/zsh/ DESTINATION ${data}/zsh/site-functions)
install(DIRECTORY tools/editors DESTINATION ${data}/bellows)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN man EXCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY ${PROJECT_BINARY_DIR}/notices/ TYPE DOC OPTIONAL)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Bellows authors")
set(CPACK_PACKAGE_DESCRIPTION "belc compiles a few lines that look like the file to bytecode. belvm runs that on
the file, and writes XML, JSON or CSV, or says at which line and column the file
is wrong. With the C libraries and a gallery of formats.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION text)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libbz2-1.0, liblzma5") # loaded when needed, which dpkg-shlibdeps cannot see
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/DebianLayout.cmake)
include(CPack)
