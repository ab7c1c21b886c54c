# The program finds its drawing code relative to itself, in the build folder as in a prefix.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/blinksweep)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/analysis ${PROJECT_BINARY_DIR}/share/blinksweep/analysis
     SYMBOLIC)

install(TARGETS blinksweep)
install(DIRECTORY analysis examples sweeps slurm DESTINATION ${CMAKE_INSTALL_DATADIR}/blinksweep
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE PATTERN *.egg-info EXCLUDE)
set(BLINKSWEEP_PYTHON_DIR "" CACHE STRING
    "Where to install the Python package, under the prefix; by default where Python looks")
install(CODE "set(BLINKSWEEP_PYTHON_DIR [[${BLINKSWEEP_PYTHON_DIR}]])
              set(BLINKSWEEP_PACKAGE [[${PROJECT_SOURCE_DIR}/analysis/blinksweep]])")
install(SCRIPT cmake/InstallPython.cmake)
install(FILES scripts/completion.bash
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME blinksweep)
install(FILES README.md CONTRIBUTING.md LICENSE CITATION.cff TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The blinksweep maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin "python3 (>= 3.9)" python3-matplotlib
       python3-numpy python3-h5py python3-jinja2 python3-pandas python3-xarray python3-h5netcdf)
include(CPack)
