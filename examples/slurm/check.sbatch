#!/bin/bash
# Usage: sbatch check.sbatch LEFT RIGHT [flags of leapwise check]
#
# Runs until shortly before the time limit, then requeues itself and resumes from the checkpoint.
# The verdict ends up in leapwise-JOB.json.
#
#SBATCH --job-name=leapwise
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=2
#SBATCH --exclusive
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

# Ten minutes less than --time, which leaves room to write the checkpoint.
run_seconds=${RUN_SECONDS:-13800}
max_restarts=20

# A requeued job keeps its number, and so finds its checkpoint.
stem=leapwise-$SLURM_JOB_ID
started=$SECONDS

# Unbound ranks divide their node's cores among them.
mpirun -q -np "$SLURM_NTASKS" --bind-to none leapwise check "$@" --json \
  --checkpoint "$stem.checkpoint" --checkpoint-every 600 --timeout "$run_seconds" >"$stem.json"
status=$?

# Undecided for another reason, such as memory, would only be undecided again.
if ((status == 3 && SECONDS - started >= run_seconds && ${SLURM_RESTART_COUNT:-0} < max_restarts)); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
