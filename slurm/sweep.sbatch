#!/usr/bin/env bash
# One MPI + OpenMP job over several nodes. It requeues itself until the sweep is done.
#
#   sbatch [SBATCH_OPTION...] sweep.sbatch SWEEP.yaml RESULTS.h5 [--set NAME=VALUE...]
#
# Options given to sbatch override these.
#SBATCH --job-name=blinksweep
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=2
#SBATCH --cpus-per-task=2
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@30
#SBATCH --requeue
#SBATCH --open-mode=append

# ---- Site settings. The environment overrides them. Any `module load` lines go here too.
BLINKSWEEP=${BLINKSWEEP:-blinksweep}
MAX_REQUEUES=${MAX_REQUEUES:-10}
SRUN_MPI=${SRUN_MPI:-pmix} # `srun --mpi=list` shows what the site has
# ----

set -uo pipefail
[ $# -ge 2 ] || { echo "usage: sbatch sweep.sbatch SWEEP.yaml RESULTS.h5" >&2 && exit 2; }
warned=0 step=
trap 'warned=1; [ -z "$step" ] || kill -USR1 "$step"' USR1

job() { squeue --noheader --jobs="$SLURM_JOB_ID" --format="$1"; }
origin=$(dirname "$(job %o)") # SLURM runs a copy of this script
PATH=$PATH:$origin/../build:$origin/../../../bin:$PWD/build
program=$(command -v "$BLINKSWEEP") || { echo "no $BLINKSWEEP; set BLINKSWEEP" >&2 && exit 2; }

# Told the time left, the program starts no task that the limit would cut off.
limit=()
if left=$(date -d "$(job %e)" +%s 2>/dev/null); then
  left=$((left - $(date +%s) - 30))
  [ "$left" -le 0 ] || limit=(--time-limit "${left}s")
fi

# Since SLURM 22.05, srun does not inherit --cpus-per-task from the job.
threads=${SLURM_CPUS_PER_TASK:-1}
status=75
if [ "$warned" -eq 0 ]; then
  srun --mpi="$SRUN_MPI" --cpus-per-task="$threads" --kill-on-bad-exit=1 \
    "$program" run "$1" -o "$2" --threads "$threads" "${limit[@]}" "${@:3}" &
  step=$!
  # A trapped signal ends `wait` early; the step's own status comes once it is gone.
  while kill -0 "$step" 2>/dev/null; do wait "$step"; done
  wait "$step"
  status=$?
fi

# srun can exit 0 when its step never started. The same command succeeds at once only if done.
if [ "$status" -eq 0 ]; then
  "$program" run "$1" -o "$2" --threads 1 --time-limit 1s "${@:3}" >/dev/null 2>&1 || status=75
fi

# 75 is an orderly stop, and over 128 a kill. A cancelled job must stay cancelled.
if [[ ($status -eq 75 || $status -gt 128) && $(job %T) == RUNNING ]]; then
  if [ "${SLURM_RESTART_COUNT:-0}" -lt "$MAX_REQUEUES" ]; then
    echo "requeueing, to continue the sweep" >&2
    scontrol requeue "$SLURM_JOB_ID"
  else
    echo "unfinished after $MAX_REQUEUES requeues; submit the same command to continue" >&2
  fi
fi
exit "$status"
