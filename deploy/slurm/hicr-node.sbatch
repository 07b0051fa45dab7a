#!/usr/bin/env bash
# Lends one Slurm allocation to a hicr pool, as a node. docs/operations.md says how to use it.
# Options on sbatch's command line override these.
#SBATCH --job-name=hicr-node
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --mem=4G
#SBATCH --time=04:00:00
#SBATCH --output=hicr-node-%j.log

# Two minutes before the time limit, the node is told to hand back its items and leave.
#SBATCH --signal=B:TERM@120

set -euo pipefail

refuse() {
  echo "error: $1" >&2
  exit 2
}

# Several nodes may share a machine, so none has a fixed port. With port 0, the system chooses a free one.
choose_port() {
  local range=${HICR_NODE_PORTS:-}
  if [[ -z $range ]]; then
    echo 0
    return
  fi

  [[ $range =~ ^([1-9][0-9]{0,4})-([1-9][0-9]{0,4})$ ]] ||
    refuse "HICR_NODE_PORTS takes a range such as 4100-4199, not '$range'."
  local first=${BASH_REMATCH[1]} last=${BASH_REMATCH[2]}
  ((first <= last && last <= 65535)) || refuse "HICR_NODE_PORTS must rise, and end at 65535 or below, unlike '$range'."

  # Each job begins its search at another port, so that jobs which start together do not choose the same one.
  local count=$((last - first + 1)) step port listeners
  for ((step = 0; step < count; step++)); do
    port=$((first + (SLURM_JOB_ID + step) % count))
    listeners=$(ss --no-header --listening --tcp "sport = :$port") || refuse "HICR_NODE_PORTS needs the program ss."
    if [[ -z $listeners ]]; then
      echo "$port"
      return
    fi
  done
  refuse "Every port of HICR_NODE_PORTS ($range) is in use on $SLURMD_NODENAME."
}

[[ -n ${SLURM_JOB_ID:-} ]] || refuse "Submit this script with sbatch."
[[ -n ${HICR_SEEDS:-} ]] || refuse "Export HICR_SEEDS, the pool's seeds as HOST:PORT,HOST:PORT."
[[ -n ${HICR_SECRETS:-} ]] || refuse "Export HICR_SECRETS, the folder with ca.crt, member.crt and member.key."

port=$(choose_port)

# With exec, Slurm's signals reach hicr itself, and the allocation ends when hicr does.
exec "${HICR_PROGRAM:-hicr}" node \
  --listen "$SLURMD_NODENAME${HICR_NODE_SUFFIX:-}:$port" \
  --threads "$SLURM_CPUS_ON_NODE" \
  --idle-exit "${HICR_IDLE_EXIT:-10m}"
