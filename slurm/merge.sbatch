#!/usr/bin/env bash
# Merges the shards of array.sbatch into RESULTS.h5, and draws RESULTS-figures/.
# It fails if tasks are missing, after it has merged and drawn the rest.
#
#   array=$(sbatch --parsable array.sbatch SWEEP.yaml RESULTS.h5)
#   sbatch --dependency=afterany:"${array%%;*}" merge.sbatch SWEEP.yaml RESULTS.h5
#
# Options given to sbatch override these.
#SBATCH --job-name=blinksweep-merge
#SBATCH --ntasks=1
#SBATCH --time=00:30:00

# ---- Site settings. The environment overrides them. Any `module load` lines go here too.
BLINKSWEEP=${BLINKSWEEP:-blinksweep}
# ----

set -euo pipefail
[ $# -ge 2 ] || { echo "usage: sbatch merge.sbatch SWEEP.yaml RESULTS.h5" >&2 && exit 2; }

# These would filter squeue's answer, or send the question to another cluster.
unset "${!SQUEUE_@}" SLURM_CLUSTERS
# A job submitted from within srun inherits these, and the program would take itself for a rank.
unset "${!SLURM_STEP@}" PMIX_RANK PMI_RANK

# A busy controller can fail to answer, or answer with nothing.
job_field() {
  local pause answer
  for pause in 0 1 2 4 8 16 32; do
    sleep "$pause"
    answer=$(squeue --noheader --states=all --jobs="$SLURM_JOB_ID" --format="$1") &&
      [ -n "$answer" ] && echo "$answer" && return
    echo "squeue gave no answer about this job" >&2
  done
  return 1
}

# SLURM runs a copy of this script; the program may be near the original. Before SLURM 23.02 the
# script's arguments follow its path.
if ! command -v "$BLINKSWEEP" >/dev/null && [[ $BLINKSWEEP != */* ]]; then
  if origin=$(job_field %o); then
    origin=$(dirname "${origin%" $*"}")
    [[ $origin == /* ]] || origin=$SLURM_SUBMIT_DIR/$origin
    PATH=$PATH:$origin/../build:$origin/../../../bin
  fi
  PATH=$PATH:$PWD/build
fi
program=$(command -v "$BLINKSWEEP") || { echo "no $BLINKSWEEP; set BLINKSWEEP" >&2 && exit 2; }

"$program" merge "$2".parts/*.h5 -o "$2"
"$program" summary "$2"
"$program" plot "$2" -o "${2%.h5}-figures"

report=$("$program" status "$2" --json)
if [[ $report != *'"failed": 0,'* || $report != *'"pending": 0,'* ]]; then
  range=$(cat "$2.parts/array-range" 2>/dev/null) || range=''
  echo "tasks are missing; submit ${range:+--array=$range }array.sbatch $1 $2 again, or only the" \
    "elements that failed, and then this job" >&2
  exit 1
fi
