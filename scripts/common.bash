# shellcheck shell=bash
# Sourced by the other scripts. Moves to the top of the checkout.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# The system's Python has the packages that apt installs; the first on PATH may not.
export PYTHON=${PYTHON:-/usr/bin/python3}
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
cores=$(env -u OMP_NUM_THREADS nproc)

# build FOLDER TARGET [CMAKE_OPTION...]
build() {
  cmake -S . -B "$1" --log-level=WARNING "${@:3}"
  cmake --build "$1" --target "$2" --parallel "$cores"
}
