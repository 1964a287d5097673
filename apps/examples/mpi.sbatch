#!/bin/bash
# denselp-mpi on all the job's tasks. A task for each socket, with that socket's cores, suits a solve.
# `srun --mpi=list` shows the ways in which a cluster can start MPI; mpirun works here too.
#
#     sbatch --nodes=16 --ntasks-per-node=2 --cpus-per-task=32 mpi.sbatch solve MODEL.npz -o OUT.json
#     sbatch --ntasks=64 mpi.sbatch batch MODELS --out OUT --resume
#SBATCH --job-name=denselp-mpi
#SBATCH --ntasks=2
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=2G
#SBATCH --time=4:00:00
#SBATCH --signal=TERM@60

srun --mpi="${SLURM_MPI_TYPE:-pmix}" --cpus-per-task="$SLURM_CPUS_PER_TASK" "${DENSELP:-denselp}-mpi" "$@"
