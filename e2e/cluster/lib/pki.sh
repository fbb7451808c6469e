# shellcheck shell=bash
# The cluster's own certificate authority, and kubeconfigs signed by it.

# make_pki LOOPBACK_API_PORT
make_pki() {
  local inside=https://$CONTROL_PLANE_IP:$API_PORT n
  mkdir "$PKI"
  new_key service-accounts
  new_key ca
  openssl req -x509 -days 365 -key "$PKI/ca.key" -subj /CN=hearth-test-ca -out "$PKI/ca.crt"
  issue api-server /CN=kube-apiserver -addext "subjectAltName=IP:127.0.0.1,IP:$CONTROL_PLANE_IP,\
IP:$API_SERVICE_IP,DNS:kubernetes,DNS:kubernetes.default,DNS:kubernetes.default.svc,\
DNS:kubernetes.default.svc.cluster.local"
  issue admin /O=system:masters/CN=admin
  kubeconfig admin "https://127.0.0.1:$1" >"$STATE/kubeconfig"
  kubeconfig admin "$inside" >"$PKI/admin.kubeconfig"
  for n in "${NODES[@]}"; do
    issue "node-$n" "/O=system:nodes/CN=system:node:node-$n"
    kubeconfig "node-$n" "$inside" >"$PKI/node-$n.kubeconfig"
  done
}

new_key() { openssl ecparam -name prime256v1 -genkey -noout -out "$PKI/$1.key"; }

# issue NAME SUBJECT [OPENSSL_ARGUMENT...]
issue() {
  new_key "$1"
  openssl req -x509 -days 365 -key "$PKI/$1.key" -subj "$2" -out "$PKI/$1.crt" \
    -CA "$PKI/ca.crt" -CAkey "$PKI/ca.key" -addext basicConstraints=critical,CA:FALSE "${@:3}"
}

# kubeconfig USER SERVER
kubeconfig() {
  cat <<YAML
apiVersion: v1
kind: Config
current-context: hearth-test
contexts:
  - name: hearth-test
    context: {cluster: hearth-test, user: $1}
clusters:
  - name: hearth-test
    cluster:
      server: $2
      certificate-authority-data: $(base64 -w 0 "$PKI/ca.crt")
users:
  - name: $1
    user:
      client-certificate-data: $(base64 -w 0 "$PKI/$1.crt")
      client-key-data: $(base64 -w 0 "$PKI/$1.key")
YAML
}
