#!/bin/bash
# One solve that may outlast its job. A minute before the time limit it saves a checkpoint and stops,
# and the job joins the queue again.
#
#     sbatch long_solve.sbatch MODEL SOLUTION.json [--method barrier ...]
#SBATCH --job-name=denselp-long
#SBATCH --cpus-per-task=2
#SBATCH --mem=8G
#SBATCH --time=4:00:00
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append

"${DENSELP:-denselp}" solve "$1" -o "$2" --checkpoint "$2.checkpoint" --resume "${@:3}" &
solver=$!
out_of_time=false
trap 'out_of_time=true; kill -TERM $solver' USR1
trap 'kill -TERM $solver' TERM

# A trap cuts `wait` short with a status above 128.
wait $solver
status=$?
if ((status > 128)); then
  wait $solver
  status=$?
fi
if $out_of_time && ((status == 3)) && [[ -f $2.checkpoint ]]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
