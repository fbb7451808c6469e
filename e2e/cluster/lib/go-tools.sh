# shellcheck shell=bash
# Builds Kubernetes and CoreDNS from their Go modules, in the current folder.

# go_build LDFLAGS ARGUMENTS...: leaves out debug information, which only slows the build.
go_build() {
  local ldflags=$1
  shift
  nice go mod tidy
  CGO_ENABLED=0 nice go build -trimpath -buildvcs=false -gcflags=all=-dwarf=false \
    -ldflags "-s -w $ldflags" "$@"
}

build_kubernetes() {
  local module=k8s.io/kubernetes@v$KUBERNETES_VERSION minor_and_patch=${KUBERNETES_VERSION#1.}
  local stamp=k8s.io/component-base/version upstream staging command
  say "Kubernetes takes about ten minutes to build, once"
  upstream=$(go list -m -f '{{.GoMod}}' "$module")
  go mod init hearth.dev/kubernetes
  go mod edit -require "$module"
  # Kubernetes finds its staging modules through replace lines, which an importer does not inherit.
  awk '$3 ~ /^\.\/staging/ && $1 !~ /sample-/ {print $1}' "$upstream" | while read -r staging; do
    go mod edit -replace "$staging=$staging@v0.$minor_and_patch"
  done
  for command in kube-apiserver kube-controller-manager kube-scheduler kubelet kube-proxy; do
    go mod edit -tool "k8s.io/kubernetes/cmd/$command"
  done
  go_build "-X $stamp.gitVersion=v$KUBERNETES_VERSION -X $stamp.gitMajor=1 \
    -X $stamp.gitMinor=${minor_and_patch%.*}" -o bin/ tool
}

build_coredns() {
  cat >main.go <<'GO'
package main

import (
	"github.com/coredns/coredns/coremain"
	_ "github.com/coredns/coredns/plugin/bind"
	_ "github.com/coredns/coredns/plugin/cache"
	_ "github.com/coredns/coredns/plugin/errors"
	_ "github.com/coredns/coredns/plugin/kubernetes"
	_ "github.com/coredns/coredns/plugin/template"
)

func main() { coremain.Run() }
GO
  go mod init hearth.dev/coredns
  go mod edit -require "github.com/coredns/coredns@v$COREDNS_VERSION"
  go_build "" -o bin/coredns .
}
