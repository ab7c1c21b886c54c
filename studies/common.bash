# shellcheck shell=bash
# Sourced by each group's script, whose arguments are FOLDER [LAUNCHER...].
# The launcher might be `mpirun -np 2`. The same command continues after a stop.
set -euo pipefail
group=$(basename "$(realpath "$(dirname "$0")")")
if [ $# -lt 1 ]; then
  echo "usage: studies/$group/run FOLDER [LAUNCHER...]" >&2
  exit 2
fi
mkdir -p "$1"
folder=$(realpath "$1")
launcher=("${@:2}")
# shellcheck source=scripts/common.bash
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/common.bash"
program=${BLINKSWEEP:-build/blinksweep}

# run_python SCRIPT [ARGUMENT...]
run_python() { PYTHONPATH=analysis "$PYTHON" -B "studies/$1" "${@:2}"; }

# store RESULTS NAME: writes the group's NAME.csv.
store() { run_python store_results.py "$program" "$1" "studies/$group/$2.csv"; }

# run_and_store COMMAND NAME [OPTION...]: COMMAND is run or fit, and the file is sweeps/NAME.yaml.
run_and_store() {
  "${launcher[@]}" "$program" "$1" "sweeps/$2.yaml" -o "$folder/$2.h5" "${@:3}"
  store "$folder/$2.h5" "$2"
}
