#!/usr/bin/env bash
# One MPI + OpenMP job over several nodes. It requeues itself until the sweep is done.
#
#   sbatch [SBATCH_OPTION...] sweep.sbatch SWEEP.yaml RESULTS.h5 [--set NAME=VALUE...]
#
# A file with a `fit` block is given to `blinksweep fit`, and any other to `blinksweep run`.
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

job() { SLURM_TIME_FORMAT=%s squeue --noheader --jobs="$SLURM_JOB_ID" --Format="$1:0"; }

# SLURM's warning comes 30 to 90 s before the end. If the program knows of that end, the warning
# would only cut off tasks that still fit.
warned=0 step='' known_end=''
# shellcheck disable=SC2317,SC2329  # the trap calls it
on_warning() {
  if [[ -n $known_end && $(job EndTime) == "$known_end" ]] &&
    ((known_end - $(date +%s) <= 90)); then return; fi
  warned=1
  [ -z "$step" ] || kill -USR1 "$step"
}
trap on_warning USR1

# Told the time left, the program starts no task that the limit would cut off.
limit=()
end=$(job EndTime)
if [[ $end =~ ^[0-9]+$ ]] && left=$((end - $(date +%s) - 30)) && ((left > 0)); then
  limit=(--time-limit "${left}s") known_end=$end
fi

# SLURM runs a copy of this script; the program may be near the original. Before SLURM 23.02 the
# script's arguments follow its path.
origin=$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%o)
origin=$(dirname "${origin%" $*"}")
[[ $origin == /* ]] || origin=$SLURM_SUBMIT_DIR/$origin
PATH=$PATH:$origin/../build:$origin/../../../bin:$PWD/build
program=$(command -v "$BLINKSWEEP") || { echo "no $BLINKSWEEP; set BLINKSWEEP" >&2 && exit 2; }

action=run
if grep -qE "^([^#]*[^#[:alnum:]_.])?fit[\"']? *:" <(tr -d '\0' <"$1"); then action=fit; fi

# Since SLURM 22.05, srun does not inherit --cpus-per-task from the job.
threads=${SLURM_CPUS_PER_TASK:-1}
status=75
if [ "$warned" -eq 0 ]; then
  srun --mpi="$SRUN_MPI" --cpus-per-task="$threads" --kill-on-bad-exit=1 \
    "$program" "$action" "$1" -o "$2" --threads "$threads" "${limit[@]}" "${@:3}" &
  step=$!
  # A trapped signal ends `wait` early; the step's own status comes once it is gone.
  while kill -0 "$step" 2>/dev/null; do wait "$step"; done
  wait "$step"
  status=$?
fi

# srun can exit 0 when its step never started. The same command succeeds at once only if done.
if [ "$status" -eq 0 ]; then
  "$program" "$action" "$1" -o "$2" --threads 1 --time-limit 1s "${@:3}" >/dev/null 2>&1 ||
    status=75
fi

# SLURM's own count of restarts includes pre-emptions and failed nodes, so keep another.
tally=$2.requeues counted_job='' requeues=0
[ ! -e "$tally" ] || read -r counted_job requeues <"$tally"
[ "$counted_job" = "$SLURM_JOB_ID" ] || requeues=0

# 75 is an orderly stop, and over 128 a kill. A cancelled job must stay cancelled.
if [[ $status -eq 75 || $status -gt 128 ]]; then
  [ "$(job State)" = RUNNING ] || exit "$status"
  [[ $(job PreemptTime) =~ ^[1-9] ]] || requeues=$((requeues + 1))
  if [ "$requeues" -gt "$MAX_REQUEUES" ]; then
    echo "unfinished after $MAX_REQUEUES requeues; submit the same command to continue" >&2
  elif ! echo "$SLURM_JOB_ID $requeues" >"$tally"; then
    echo "cannot count requeues in $tally; submit the same command to continue" >&2
  else
    echo "requeueing, to continue the sweep" >&2
    scontrol requeue "$SLURM_JOB_ID" && exit "$status"
    echo "SLURM refused the requeue; submit the same command to continue, or queue several" \
      "at once with sbatch --dependency=singleton" >&2
  fi
fi
# A job that was refused leaves the count to the one that holds the file.
[[ $counted_job != "$SLURM_JOB_ID" && $status -eq 2 ]] || rm -f "$tally"
exit "$status"
