#!/bin/sh
# Usage: unshare --net --mount --uts three_hosts.sh SCRATCH INPUTS MPIRUN-ARGUMENT...
#
# Makes the hosts node1 to node3 on a private bridge, and runs mpirun over them. Only node1 can see
# the folder INPUTS. Everything vanishes with the namespaces. Exits 77 if they cannot be made.
set -eu

# As mpirun's stand-in for ssh: three_hosts.sh HOST COMMAND...
if [ -n "${THREE_HOSTS_INPUTS:-}" ]; then
  host=$1
  shift
  exec ip netns exec "$host" unshare --uts --mount sh -ec '
    hostname "$1"
    [ "$1" = node1 ] || mount -t tmpfs none "$THREE_HOSTS_INPUTS"
    eval "$2"' sh "$host" "$*"
fi

scratch=$1
export THREE_HOSTS_INPUTS="$2"
shift 2

trap 'exit 77' EXIT
hostname login
printf '127.0.0.1 localhost\n10.77.0.9 login\n' >"$scratch/hosts"
mount -t tmpfs none /run
ip link set lo up
ip link add switch type bridge
ip address add 10.77.0.9/24 dev switch
ip link set switch up
for n in 1 2 3; do
  echo "10.77.0.$n node$n" >>"$scratch/hosts"
  ip netns add "node$n"
  ip link add "port$n" type veth peer name eth0 netns "node$n"
  ip link set "port$n" master switch up
  ip -n "node$n" address add "10.77.0.$n/24" dev eth0
  ip -n "node$n" link set eth0 up
  ip -n "node$n" link set lo up
done
mount --bind "$scratch/hosts" /etc/hosts
trap - EXIT

exec mpirun --host node1:2,node2,node3 --bind-to none --mca plm rsh --mca plm_rsh_agent "$0" \
  --mca plm_rsh_no_tree_spawn 1 --mca rtc ^hwloc --mca btl self,tcp \
  --mca btl_tcp_if_include 10.77.0.0/24 --mca oob_tcp_if_include 10.77.0.0/24 "$@"
