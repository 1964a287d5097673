#!/bin/bash
# A test set in shards, one for each task of the array. They share the output folder, and whichever
# ends last leaves the whole summary. Submitted again, it does only what is left.
#
#     sbatch array.sbatch MODELS OUT [--reference expected.tsv ...]
#SBATCH --job-name=denselp-array
#SBATCH --array=1-4
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --time=2:00:00
#SBATCH --signal=B:TERM@60

exec "${DENSELP:-denselp}" batch "$1" --out "$2" --resume "${@:3}"
