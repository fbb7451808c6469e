# shellcheck shell=bash
# Messages, waiting, and the cache.

# Standard output is kept for answers that callers read.
say() { echo "cluster: $*" >&2; }

die() {
  say "$@"
  exit 1
}

need_root() { ((EUID == 0)) || die "$1 needs root."; }

# await SECONDS WHAT COMMAND...: repeats COMMAND until it succeeds.
await() {
  local limit=$1 what=$2 start=$SECONDS
  shift 2
  until "$@" &>/dev/null; do
    ((SECONDS - start < limit)) || die "waited ${limit}s for $what. The logs are in $STATE/logs."
    sleep 0.3
  done
}

# cached DIR COMMAND...: makes DIR, unless it exists, by running COMMAND in an empty folder.
# The folder gets its name last, so an interrupted run leaves nothing that looks finished.
cached() {
  local dir=$1
  shift
  [[ -d $dir ]] && return
  mkdir -p "${dir%/*}"
  (
    flock 8
    [[ -d $dir ]] && exit
    say "making $dir"
    rm -rf --one-file-system "$dir.partial"
    mkdir "$dir.partial"
    cd "$dir.partial" || exit
    "$@" >&2
    mv "$dir.partial" "$dir"
  ) 8>"$dir.lock"
}

sha256() { sha256sum | cut -d ' ' -f 1; }
