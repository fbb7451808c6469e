# shellcheck shell=bash
# Gets images from docker-archives into the cluster.

# load_image ARCHIVE NAME:TAG
load_image() {
  local n pull pulls=()
  [[ -f $1 ]] || die "$1 is not a file."
  [[ $2 =~ ^[a-z0-9][a-z0-9._/-]*:[A-Za-z0-9_][A-Za-z0-9._-]*$ ]] ||
    die "$2 is not NAME:TAG, such as hearth/operator:dev."
  need_up
  push_image "$1" "$2"
  # Left to itself, a kubelet would keep running the older image that it has under this tag.
  for n in "${NODES[@]}"; do
    inside "$DAEMONS_DIR/usr/bin/ctr" --address "$STATE/node-$n/containerd.sock" \
      --namespace k8s.io images pull --plain-http "$REGISTRY/$2" >/dev/null &
    pulls+=($!)
  done
  for pull in "${pulls[@]}"; do wait "$pull"; done
  echo "$REGISTRY/$2"
}

# push_image ARCHIVE NAME:TAG: uploads the layers as they are. General tools such as skopeo unpack
# and recompress each layer of a docker-archive.
push_image() (
  local name=${2%:*} tag=${2##*:} type=application/vnd.docker config layers
  cd "$(mktemp -d "$STATE/push.XXXXXX")" || exit
  trap 'rm -r "$PWD"' EXIT
  { tar -xf - && [[ -f manifest.json ]]; } || die "$1 is not a docker-archive."
  config=$(push_blob "$name" "$(jq -r '.[0].Config' manifest.json)" "$type.container.image.v1+json")
  layers=$(jq -r '.[0].Layers[]' manifest.json | while read -r layer; do
    push_blob "$name" "$layer" "$type.image.rootfs.diff.tar.gzip"
  done)
  jq --slurp --arg type "$type.distribution.manifest.v2+json" --argjson config "$config" \
    '{schemaVersion: 2, mediaType: $type, config: $config, layers: .}' <<<"$layers" |
    call_registry "$(registry_url)/$name/manifests/$tag" --request PUT --data-binary @- \
      --header "Content-Type: $type.distribution.manifest.v2+json"
) <"$1"

# push_blob NAME FILE MEDIA_TYPE: prints the blob's descriptor.
push_blob() {
  local blobs digest upload
  blobs=$(registry_url)/$1/blobs
  digest=sha256:$(sha256 <"$2")
  if ! call_registry "$blobs/$digest" --head 2>/dev/null; then
    upload=$(call_registry "$blobs/uploads/" --request POST --write-out '%header{location}')
    call_registry "$upload&digest=$digest" --upload-file "$2"
  fi
  printf '{"mediaType": "%s", "digest": "%s", "size": %d}\n' "$3" "$digest" "$(stat -Lc %s "$2")"
}

registry_url() { echo "http://127.0.0.1:$(<"$STATE/registry.port")/v2"; }

call_registry() { curl --fail --silent --show-error --noproxy '*' --output /dev/null "$@"; }
