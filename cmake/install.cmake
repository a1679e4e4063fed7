# What `cmake --install` and CPack lay out.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS exalin EXPORT exalin INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/exalin TYPE INCLUDE PATTERN "cluster*.hpp" EXCLUDE)
install(FILES CHANGELOG.md LICENSE README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN CMakeLists.txt EXCLUDE)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/exalin)
install(EXPORT exalin NAMESPACE exalin:: FILE exalin-targets.cmake DESTINATION ${package_dir})
# A program that was written against a release works with every later one.
write_basic_package_version_file(exalin-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/exalin-config.cmake ${PROJECT_BINARY_DIR}/exalin-config-version.cmake
        DESTINATION ${package_dir})

# The file finds the others from its own place, so that the prefix can be chosen later.
file(RELATIVE_PATH headers_from_libraries ${CMAKE_INSTALL_FULL_LIBDIR}
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/exalin.pc.in exalin.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/exalin.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TARGET exalin_command)
  install(TARGETS exalin_command)
endif()
if(TARGET exalin_command AND NOT CMAKE_CROSSCOMPILING)
  set(manual ${PROJECT_BINARY_DIR}/exalin.1)
  set(bash ${PROJECT_BINARY_DIR}/exalin.bash)
  set(fish ${PROJECT_BINARY_DIR}/exalin.fish)
  add_custom_command(
    OUTPUT ${manual} ${bash} ${fish}
    COMMAND exalin_command manual -o ${manual}
    COMMAND exalin_command completion bash -o ${bash}
    COMMAND exalin_command completion fish -o ${fish}
    DEPENDS exalin_command)
  add_custom_target(exalin_help ALL DEPENDS ${manual} ${bash} ${fish})
  install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${bash} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
          RENAME exalin)
  install(FILES ${fish} DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_PACKAGE_CONTACT "The exalin project")
  set(CPACK_PACKAGE_DESCRIPTION
      "A command and a C++ library for matrices over finite fields, Z/n, Z and Q.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # Programs that link the library need these.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
      "libflint-dev, libfmt-dev, libgmp-dev, libminizip-dev, libpng-dev, libtbb-dev, zlib1g-dev")
  include(CPack)
endif()
