#!/usr/bin/env bash
# A job array: each element runs one shard into its own file, under RESULTS.h5.parts/.
# merge.sbatch joins them. To finish shards that were cut off, submit the whole array again.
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
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))
shards=$SLURM_ARRAY_TASK_COUNT
if [ $((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1)) -ne "$shards" ]; then
  echo "--array must be one unbroken range, such as 0-7" >&2
  exit 2
fi

# SLURM runs a copy of this script; the program may be near the original. Before SLURM 23.02 the
# script's arguments follow its path.
origin=$(squeue --noheader --jobs="${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" --format=%o)
origin=$(dirname "${origin%" $*"}")
[[ $origin == /* ]] || origin=$SLURM_SUBMIT_DIR/$origin
PATH=$PATH:$origin/../build:$origin/../../../bin:$PWD/build
program=$(command -v "$BLINKSWEEP") || { echo "no $BLINKSWEEP; set BLINKSWEEP" >&2 && exit 2; }

# Another element may get there first. The second try says why the first failed.
mkdir "$2.parts" 2>/dev/null || [ -d "$2.parts" ] || mkdir "$2.parts"
exec "$program" run "$1" -o "$2.parts/$shard-of-$shards.h5" --shard "$shard/$shards" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" "${@:3}"
