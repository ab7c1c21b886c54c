#!/usr/bin/env bash
# A job array: each element runs one shard into its own file, under RESULTS.h5.parts/.
# merge.sbatch joins them. To finish shards that were cut off, submit the whole array again, or
# only those elements, as in --array=3,5.
#
#   sbatch [--array=0-49] array.sbatch SWEEP.yaml RESULTS.h5 [--set NAME=VALUE...]
#
# Add --shard-by realization if the points differ only beyond the granular layer, as in isi.
# Options given to sbatch override these.
#SBATCH --job-name=blinksweep-shard
#SBATCH --array=0-7
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@30
#SBATCH --open-mode=append

# ---- Site settings. The environment overrides them. Any `module load` lines go here too.
BLINKSWEEP=${BLINKSWEEP:-blinksweep}
# ----

set -euo pipefail
[ $# -ge 2 ] || { echo "usage: sbatch array.sbatch SWEEP.yaml RESULTS.h5" >&2 && exit 2; }

parts=$2.parts record=$2.parts/array-range
low=$SLURM_ARRAY_TASK_MIN high=$SLURM_ARRAY_TASK_MAX count=$SLURM_ARRAY_TASK_COUNT

# Of the arrays that have written files here, the largest had this many elements.
largest=0
for part in "$parts"/*-of-*.h5; do
  if [[ $part =~ -of-([1-9][0-9]*)\.h5$ ]] && ((BASH_REMATCH[1] > largest)); then
    largest=${BASH_REMATCH[1]}
  fi
done

# An array within the recorded range reruns those shards. One that could stand for the whole sweep
# is recorded in its place.
recorded=$(cat "$record" 2>/dev/null) || recorded=''
within=0
if [[ $recorded =~ ^([0-9]+)-([0-9]+)$ ]]; then
  first=${BASH_REMATCH[1]} last=${BASH_REMATCH[2]} within=$((first <= low && high <= last))
fi
if ((high - low + 1 == count && count >= largest && (count > 1 || !within))); then
  first=$low last=$high
elif ((!within)); then
  if ((largest == 0)); then
    echo "--array must be one unbroken range, such as 0-7" >&2
  elif [ -n "${first:-}" ]; then
    echo "$parts holds the shards of --array=$recorded; submit that range, or some of it" >&2
  else
    echo "$parts holds shards of an array of $largest, whose range was not recorded; submit the" \
      "whole array once more, and finished shards end at once" >&2
  fi
  exit 2
fi
shard=$((SLURM_ARRAY_TASK_ID - first)) shards=$((last - first + 1))

# These would filter squeue's answer, or send the question to another cluster.
unset "${!SQUEUE_@}" SLURM_CLUSTERS
# A job submitted from within srun inherits these, and the program would take itself for a rank.
unset "${!SLURM_STEP@}" PMIX_RANK PMI_RANK

# A busy controller can fail to answer, or answer with nothing.
job_field() {
  local element=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID pause answer
  for pause in 0 1 2 4 8 16 32; do
    sleep "$pause"
    answer=$(squeue --noheader --states=all --jobs="$element" --format="$1") &&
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

# Another element may get there first. The second try says why the first failed.
mkdir "$parts" 2>/dev/null || [ -d "$parts" ] || mkdir "$parts"
if [ "$recorded" != "$first-$last" ]; then
  echo "$first-$last" >"$record.$SLURM_JOB_ID"
  mv "$record.$SLURM_JOB_ID" "$record"
fi
exec "$program" run "$1" -o "$parts/$shard-of-$shards.h5" --shard "$shard/$shards" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" "${@:3}"
