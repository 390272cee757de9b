# What `cmake --install` and CPack deliver: the program, the library, its header, a CMake package
# and a pkg-config file. An installed tree may be moved, as no file in it names the prefix.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/terrane)
set(pkgconfig_dir ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(TARGETS terrane_core EXPORT terrane-targets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES core/include/terrane.h TYPE INCLUDE)
install(EXPORT terrane-targets NAMESPACE terrane:: DESTINATION ${package_dir})

write_basic_package_version_file(terrane-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/terrane-config.cmake ${PROJECT_BINARY_DIR}/terrane-config-version.cmake
        DESTINATION ${package_dir})

foreach(kind LIBDIR INCLUDEDIR)
  file(RELATIVE_PATH pkgconfig_to_${kind}
       ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_${kind}})
endforeach()
configure_file(cmake/terrane.pc.in terrane.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/terrane.pc DESTINATION ${pkgconfig_dir})

if(TERRANE_SERVER)
  install(TARGETS terrane)
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(terrane PROPERTIES INSTALL_RPATH $ORIGIN/${bin_to_lib})
  endif()
  install(DIRECTORY config/ DESTINATION ${CMAKE_INSTALL_DATADIR}/terrane)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "Terrane project" CACHE STRING "The package's Maintainer field")
  set(CPACK_PACKAGE_DESCRIPTION
      "A tile server and C library for endless, eroded terrain whose rivers run to the sea.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  include(CPack)
endif()
