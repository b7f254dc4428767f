# cmake --install, and the Debian package that cpack makes of the same files.
include(GNUInstallDirs)

# The program writes its own manual page and completion, so they cannot fall behind its flags.
function(self_description flag file destination)
  set(path "${PROJECT_BINARY_DIR}/share/${file}")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share")
  add_custom_command(OUTPUT "${path}" COMMAND leapwise ${flag} > "${path}" DEPENDS leapwise VERBATIM)
  install(FILES "${path}" DESTINATION "${destination}")
  set(descriptions ${descriptions} "${path}" PARENT_SCOPE)
endfunction()

self_description(--manual leapwise.1 "${CMAKE_INSTALL_MANDIR}/man1")
self_description(--completion leapwise "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
add_custom_target(leapwise_descriptions ALL DEPENDS ${descriptions})

# On a cluster, MPI and Z3 often come from modules that are not on the loader's path.
set_target_properties(leapwise PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS leapwise)
install(DIRECTORY examples DESTINATION "${CMAKE_INSTALL_DATADIR}/leapwise")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(FILES README.md LICENSE DESTINATION "${CMAKE_INSTALL_DOCDIR}" OPTIONAL)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Leapwise project")
set(CPACK_PACKAGE_DESCRIPTION "Leapwise compares P4-16 parsers, P4 automata, and parse graphs and
TCAM tables, for every packet of any length. It runs on threads, or on a
cluster under mpirun.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "cpp, openmpi-bin")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, tshark, cvc5, bash-completion")
include(CPack)
