# shellcheck shell=bash
# The start of every script that runs inside the cluster's namespaces.
set -euo pipefail
umask 022

INSIDE=$(dirname "${BASH_SOURCE[0]}")
source "$INSIDE/../lib/settings.sh"
source "$INSIDE/../lib/cgroups.sh"
PATH=$KUBERNETES_DIR/bin:$COREDNS_DIR/bin:$DAEMONS_DIR/usr/bin:$DAEMONS_DIR/usr/sbin:$PATH

# daemon NAME COMMAND...: runs it in the background, and again whenever it ends. So daemons can
# start in any order: one that gives up on another simply tries again.
daemon() {
  local name=$1
  shift
  while true; do
    "$@" &
    echo $! >"$STATE/$name.pid"
    wait $! || echo "$name ended with status $?"
    sleep 1
  done &>>"$STATE/logs/$name.log" &
}

# until_true COMMAND...: has no time limit, because `cluster up` has one.
until_true() { until "$@" &>/dev/null; do sleep 0.3; done; }

# Checking for duplicate addresses would leave each new IPv6 interface mute for a second or two.
forward_both_families() {
  echo 1 >/proc/sys/net/ipv4/ip_forward
  echo 1 >/proc/sys/net/ipv6/conf/all/forwarding
  tee /proc/sys/net/ipv6/conf/*/accept_dad <<<0 >/dev/null
}

api_server_answers() {
  curl --fail --cacert "$PKI/ca.crt" "https://$CONTROL_PLANE_IP:$API_PORT/readyz"
}
