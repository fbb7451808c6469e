# shellcheck shell=bash
# Packages from the Debian archive that this machine is configured to use.

# apt fails at once, rather than waits, when another apt holds its lists.
update_package_lists() {
  for _ in 1 2 3 4 5; do
    apt-get update -qq >&2 && return
    sleep 5
  done
  die "apt-get update keeps failing."
}

# install_packages PACKAGE...: installs those that are missing.
install_packages() {
  local package missing=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  need_root "Installing ${missing[*]}"
  say "installing ${missing[*]}"
  update_package_lists
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2
}

# unpack_packages PACKAGE...: unpacks into the current folder. Installing a daemon would start it
# as a service of the machine, and Debian's containerd would displace Docker's.
unpack_packages() {
  local deb
  update_package_lists
  apt-get download -qq -o APT::Sandbox::User=root "$@"
  for deb in *.deb; do
    dpkg-deb --extract "$deb" .
    rm "$deb"
  done
}

# Prints the machine's sources for Debian itself, and no third party's, as sources.list lines.
debian_sources() {
  # shellcheck disable=SC2016 # apt fills these in.
  apt-get indextargets --format 'deb $(REPO_URI) $(CODENAME) main' \
    'Origin: Debian' 'Identifier: Packages' 'Component: main' |
    sort -u | grep " $DEBIAN_SUITE" || die "apt has no source for Debian $DEBIAN_SUITE."
}
