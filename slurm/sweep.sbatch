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

# These would filter squeue's answer, or send SLURM's commands to another cluster.
unset "${!SQUEUE_@}" SLURM_CLUSTERS
# A job submitted from within srun inherits these, and the program would take itself for a rank.
unset "${!SLURM_STEP@}" PMIX_RANK PMI_RANK

# A busy controller can fail to answer. The pauses fit into the job's last 30 s.
retry() {
  local pause
  for pause in 1 2 4 8; do
    "$@" && return
    sleep "$pause"
  done
  "$@"
}

# Prints the fields of this job that a --Format names.
# shellcheck disable=SC2317,SC2329  # retry calls it
job() {
  local answer
  answer=$(SLURM_TIME_FORMAT=%s squeue --noheader --states=all --jobs="$SLURM_JOB_ID" \
    --Format="$1") && [ -n "$answer" ] && echo "$answer" && return
  echo "squeue gave no answer about this job" >&2
  return 1
}

# SLURM's warning comes 30 to 90 s before the end. If the program knows of that end, the warning
# would only cut off tasks that still fit.
warned=0 step='' known_end=''
# shellcheck disable=SC2317,SC2329  # the trap calls it
on_warning() {
  if [[ -n $known_end ]] && ((known_end - $(date +%s) <= 90)) &&
    [[ $(job EndTime:0) == "$known_end" ]]; then return; fi
  warned=1
  [ -z "$step" ] || kill -USR1 "$step"
}
trap on_warning USR1

# SLURM runs a copy of this script; the program may be near the original. Before SLURM 23.02 the
# script's arguments follow its path.
if ! command -v "$BLINKSWEEP" >/dev/null && [[ $BLINKSWEEP != */* ]]; then
  if origin=$(retry job Command:0); then
    origin=$(dirname "${origin%" $*"}")
    [[ $origin == /* ]] || origin=$SLURM_SUBMIT_DIR/$origin
    PATH=$PATH:$origin/../build:$origin/../../../bin
  fi
  PATH=$PATH:$PWD/build
fi
program=$(command -v "$BLINKSWEEP") || { echo "no $BLINKSWEEP; set BLINKSWEEP" >&2 && exit 2; }

# The program says whether the file is for `run` or for `fit`, or what is wrong with it.
sweep=("$1") previous=''
for word in "${@:3}"; do
  if [[ $word == --set || $word == --set=* || $previous == --set ]]; then sweep+=("$word"); fi
  previous=$word
done
action=$("$program" which "${sweep[@]}") || exit

# Told the time left, the program starts no task that the limit would cut off.
threads=${SLURM_CPUS_PER_TASK:-1}
options=(--threads "$threads")
end=${SLURM_JOB_END_TIME:-$(retry job EndTime:0)} # SLURM sets it from 23.02 on
if [[ $end =~ ^[0-9]+$ ]] && left=$((end - $(date +%s) - 30)) && ((left > 0)); then
  options+=(--time-limit "${left}s") known_end=$end
fi

# From SLURM 22.05 to 23.02, srun does not inherit --cpus-per-task from the job. It does inherit
# --export=NONE, which would keep the modules loaded above from the ranks.
status=75
if [ "$warned" -eq 0 ]; then
  srun --mpi="$SRUN_MPI" --cpus-per-task="$threads" --export=ALL --kill-on-bad-exit=1 \
    "$program" "$action" "$1" -o "$2" "${options[@]}" "${@:3}" &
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
  # A cancellation would have ended this script during the pauses, so no answer means none came.
  read -r state allowed preempted <<<"$(retry job State:30,Requeue:5,PreemptTime:30 || echo RUNNING)"
  if [ "$state" != RUNNING ]; then
    echo "the job is $state, so it does not requeue itself" >&2
    exit "$status"
  fi
  [[ $preempted =~ ^[1-9] ]] || requeues=$((requeues + 1))
  if [ "$requeues" -gt "$MAX_REQUEUES" ]; then
    echo "unfinished after $MAX_REQUEUES requeues; submit the same command to continue" >&2
  elif ! echo "$SLURM_JOB_ID $requeues" >"$tally"; then
    echo "cannot count requeues in $tally; submit the same command to continue" >&2
  else
    echo "requeueing, to continue the sweep" >&2
    [ "$allowed" != 0 ] && retry scontrol requeue "$SLURM_JOB_ID" && exit "$status"
    echo "SLURM refused the requeue; submit the same command to continue, or queue several" \
      "at once with sbatch --dependency=singleton" >&2
  fi
fi
# A job that was refused leaves the count to the one that holds the file.
[[ $counted_job != "$SLURM_JOB_ID" && $status -eq 2 ]] || rm -f "$tally"
exit "$status"
