# shellcheck shell=bash
# A node's configuration files. Nothing in them lowers an OOM score or raises a limit, because
# root in a sandbox often lacks CAP_SYS_RESOURCE.

# cni_config IPV4_POD_RANGE IPV6_POD_RANGE
cni_config() {
  cat <<JSON
{
  "cniVersion": "1.0.0",
  "name": "pods",
  "plugins": [{
    "type": "bridge",
    "bridge": "pods",
    "isDefaultGateway": true,
    "hairpinMode": true,
    "ipam": {"type": "host-local", "ranges": [[{"subnet": "$1"}], [{"subnet": "$2"}]]}
  }]
}
JSON
}

# containerd_config SOCKET
containerd_config() {
  cat <<TOML
version = 2
# This plugin would make a folder in the machine's /opt.
disabled_plugins = ["io.containerd.internal.v1.opt"]

[grpc]
address = "$1"

[plugins."io.containerd.grpc.v1.cri"]
sandbox_image = "$REGISTRY/$SANDBOX_IMAGE"
restrict_oom_score_adj = true
disable_apparmor = true
disable_hugetlb_controller = true
cni = {bin_dir = "$DAEMONS_DIR/usr/lib/cni", conf_dir = "/run/cni"}
registry = {config_path = "/run/registries"}
TOML
}

registry_config() {
  cat <<TOML
server = "http://$REGISTRY"
[host."http://$REGISTRY"]
TOML
}

# kubelet_config CONTAINERD_SOCKET
kubelet_config() {
  cat <<YAML
apiVersion: kubelet.config.k8s.io/v1beta1
kind: KubeletConfiguration
containerRuntimeEndpoint: "unix://$1"
authentication: {x509: {clientCAFile: "$PKI/ca.crt"}}
clusterDNS: [$CONTROL_PLANE_IP]
clusterDomain: cluster.local
resolvConf: ""
cgroupDriver: cgroupfs
failCgroupV1: false
failSwapOn: false
oomScoreAdj: 0
maxOpenFiles: 20000
volumePluginDir: /run/volume-plugins
# The disk is the machine's, so a share of it says nothing about the node.
evictionHard: {memory.available: 100Mi, nodefs.available: 200Mi, imagefs.available: 200Mi}
imageGCHighThresholdPercent: 100
YAML
}
