# Run by `cmake --install`, when the prefix is known. It puts the Python package where the prefix's
# Python looks: that of a conda or virtual environment, or else the system's.

set(place "${BLINKSWEEP_PYTHON_DIR}")
if(NOT place AND CMAKE_INSTALL_PREFIX STREQUAL "/usr" AND EXISTS /etc/debian_version)
  set(place lib/python3/dist-packages)  # which every version of Debian's Python reads
endif()
foreach(python "${CMAKE_INSTALL_PREFIX}/bin/python3" python3 /usr/bin/python3)
  if(NOT place)
    execute_process(OUTPUT_VARIABLE place OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET
      COMMAND "${python}" -c [[
import os, site, sys
places = (os.path.relpath(folder, sys.argv[1])
          for folder in site.getsitepackages() + [site.getusersitepackages()])
print(next((place for place in places if place.startswith("lib")), ""))]] "${CMAKE_INSTALL_PREFIX}")
  endif()
endforeach()
if(NOT place)
  set(place lib/python3/dist-packages)
  message(STATUS "To import blinksweep, add ${CMAKE_INSTALL_PREFIX}/${place} to PYTHONPATH")
endif()
if(NOT IS_ABSOLUTE "${place}")
  set(place "${CMAKE_INSTALL_PREFIX}/${place}")
endif()
file(INSTALL "${BLINKSWEEP_PACKAGE}" DESTINATION "${place}" PATTERN __pycache__ EXCLUDE)
