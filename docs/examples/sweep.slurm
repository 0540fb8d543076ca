#!/bin/bash
# A sweep as a Slurm job array. Task I of N writes runs.shard-I-of-N.csv.
#
#   sbatch --array=1-16 docs/examples/sweep.slurm grid.yaml runs.csv
#   sleepysim merge runs.shard-*.csv --out runs.csv
#
# After a time limit or a lost node, submit the same array again: each task resumes its file.
# Further arguments go to `sleepysim sweep`. Set SLEEPYSIM if the program is not on the path.

#SBATCH --job-name=sleepysim
#SBATCH --array=1-16
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=1G
#SBATCH --time=01:00:00
#SBATCH --requeue

set -euo pipefail

if (($# < 2)); then
  echo "usage: sbatch $0 SCENARIO.yaml OUT.csv [OPTIONS]" >&2
  exit 2
fi
exec "${SLEEPYSIM:-sleepysim}" sweep "$1" --out "$2" "${@:3}"
