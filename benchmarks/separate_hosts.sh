#!/usr/bin/env bash
# A run whose two Dask workers have network and mount namespaces of their own. They see the dumps and the installed
# code, but neither the client's temporary folder nor its home folder. Needs root and iproute2.
#
# benchmarks/separate_hosts.sh DUMP
set -euo pipefail
dump=$(realpath "$1")
export WIKIVANDAL_HOME
WIKIVANDAL_HOME=$(mktemp -d)
hub=wikivandal-hub
in_hub() { ip netns exec $hub "$@"; }

clean_up() {
    wikivandal db stop
    for namespace in $hub wikivandal-1 wikivandal-2; do
        ip netns pids $namespace | xargs --no-run-if-empty kill -9
        ip netns delete $namespace
    done
    rm -rf "$WIKIVANDAL_HOME"
}
trap clean_up EXIT

ip netns add $hub
in_hub ip link set lo up
in_hub ip address add 10.0.0.1/32 dev lo
in_hub sysctl -q net.ipv4.ip_forward=1
for n in 1 2; do
    ip netns add wikivandal-$n
    in_hub ip link add to-$n type veth peer name hub netns wikivandal-$n
    in_hub ip address add 10.0.$n.1/24 dev to-$n
    in_hub ip link set to-$n up
    ip -n wikivandal-$n address add 10.0.$n.2/24 dev hub
    ip -n wikivandal-$n link set hub up
    ip -n wikivandal-$n link set lo up
    ip -n wikivandal-$n route add default via 10.0.$n.1
done

wikivandal db upgrade
wikivandal db stop
echo "listen_addresses = '10.0.0.1'" >"$WIKIVANDAL_HOME/postgres/local.conf"
echo "host all all 10.0.0.0/16 trust" >>"$WIKIVANDAL_HOME/postgres/data/pg_hba.conf"
in_hub wikivandal db upgrade

in_hub dask scheduler --host 10.0.0.1 --no-dashboard 2>/dev/null &
for n in 1 2; do
    ip netns exec wikivandal-$n unshare --mount sh -c \
        "mount -t tmpfs none $(dirname "$WIKIVANDAL_HOME") && cd / && exec dask worker tcp://10.0.0.1:8786 --nthreads 1" \
        2>/dev/null &
done
sleep 8
in_hub wikivandal run "$dump" --database-url postgresql://postgres@10.0.0.1/wikivandal --dask-scheduler tcp://10.0.0.1:8786
