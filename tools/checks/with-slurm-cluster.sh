#!/bin/bash
# Runs a command with a one-node Slurm cluster on 127.0.0.1, and then stops the cluster.
#
#   sudo bash tools/checks/with-slurm-cluster.sh node tools/checks/slurm-sweep.ts
#
# Needs root, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2. The cluster gets its own network,
# host name and process ids, so it is isolated from any other Slurm, and none of its processes can outlive this script.
set -euo pipefail
PATH=$PATH:/usr/sbin

if [ $$ != 1 ] || [ -z "${IN_CLUSTER_NAMESPACES:-}" ]; then
  for program in slurmctld slurmd sbatch munged ip unshare; do
    command -v $program >/dev/null || { echo "$program is not installed. See the header of $0." >&2; exit 2; }
  done
  [ $# -gt 0 ] && [ "$(id -u)" = 0 ] || { echo "Run this as root, with a command." >&2; exit 2; }
  IN_CLUSTER_NAMESPACES=1 exec unshare --net --uts --pid --mount-proc --kill-child bash "$0" "$@"
fi

state=$(mktemp -d /tmp/slurm.XXXXXX)
chmod 755 "$state"
stop_cluster() {
  status=$?
  [ $status = 0 ] || tail -n 15 "$state"/slurm*.log >&2
  kill $(jobs -p) 2>/dev/null || true
  wait
  rm -rf "$state"
  exit $status
}
trap stop_cluster EXIT
trap 'exit 130' INT TERM

hostname localhost
ip link set lo up
# Slurm's look-ups give no IPv4 address on a host whose only one is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

export SLURM_CONF=$state/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=5
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES
CONF

wait_until() {
  for _ in $(seq 300); do
    "$@" && return
    sleep 0.2
  done
  echo "The cluster did not start." >&2
  return 1
}
node_is_idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }

mungekey --create --keyfile="$state/munge.key"
munged --foreground --key-file="$state/munge.key" --socket="$state/munge.socket" \
  --pid-file="$state/munge.pid" --seed-file="$state/munge.seed" 2>"$state/munged.log" &
wait_until test -S "$state/munge.socket"
mkdir "$state/controller" "$state/node"
slurmctld -D >"$state/slurmctld.log" 2>&1 &
slurmd -D -N localhost >"$state/slurmd.log" 2>&1 &
wait_until node_is_idle

"$@"
