# cmake --install, and the Debian package that cpack makes of the same files.
include(GNUInstallDirs)

# On a cluster, MPI and Z3 often come from modules that are not on the loader's path.
set_target_properties(leapwise PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS leapwise)
install(FILES "${PROJECT_BINARY_DIR}/cli/leapwise.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${PROJECT_BINARY_DIR}/cli/leapwise.bash" RENAME leapwise
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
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
