# shellcheck shell=bash
# Sourced by the other scripts. Moves to the top of the checkout.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# Whether a conda environment is to provide the libraries. Many shells start in `base`, which
# has none of them.
in_environment() {
  [ -n "${CONDA_PREFIX:-}" ] && { [ "${CONDA_DEFAULT_ENV:-}" != base ] || [ -x "$CONDA_PREFIX/bin/mpicc" ]; }
}

if in_environment; then
  export PYTHON=${PYTHON:-$CONDA_PREFIX/bin/python3}
  export BLINKSWEEP_PYTHON=${BLINKSWEEP_PYTHON:-$PYTHON}
  export CMAKE_PREFIX_PATH=$CONDA_PREFIX${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}
else
  # The system's Python has the packages that apt installs; the first on PATH may not.
  export PYTHON=${PYTHON:-/usr/bin/python3}
fi
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
cores=$(env -u OMP_NUM_THREADS nproc)

# build FOLDER TARGET [CMAKE_OPTION...]
build() {
  # CMake would keep the libraries that it found first, and mix them with the new ones.
  local libraries="the system" mark=$1/libraries-from
  if in_environment; then libraries=$CONDA_PREFIX; fi
  if [ -e "$1/CMakeCache.txt" ] && [ -e "$mark" ] && [ "$(<"$mark")" != "$libraries" ]; then
    echo "$1 has the libraries of $(<"$mark"); configuring it anew for $libraries" >&2
    rm -rf "$1/CMakeCache.txt" "$1/CMakeFiles"
  fi
  mkdir -p "$1"
  echo "$libraries" >"$mark"
  cmake -S . -B "$1" --log-level=WARNING "${@:3}"
  cmake --build "$1" --target "$2" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}"
}
