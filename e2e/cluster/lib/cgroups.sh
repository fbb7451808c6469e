# shellcheck shell=bash
# A node's cgroups: one in each v1 hierarchy, below the cgroup of whoever started the cluster.

# Prints "CONTROLLERS PATH" for each v1 hierarchy of this process.
own_cgroups() { awk -F : '$2 != "" {print $2, $3}' /proc/$$/cgroup; }

# enter_new_cgroups NAME: moves this process. Each cgroup is noted before it is made, so that
# `down` finds it whenever the cluster dies.
enter_new_cgroups() {
  local controllers path parent
  while read -r controllers path; do
    parent=/sys/fs/cgroup/${controllers#name=}${path%/}
    echo "$parent/$1" >>"$STATE/cgroups"
    mkdir "$parent/$1"
    # A cpuset takes no process until it has processors and memory.
    if [[ $controllers == cpuset ]]; then
      cat "$parent/cpuset.cpus" >"$parent/$1/cpuset.cpus"
      cat "$parent/cpuset.mems" >"$parent/$1/cpuset.mems"
    fi
    echo $$ >"$parent/$1/cgroup.procs"
  done <<<"$(own_cgroups)"
}

# Inside a cgroup namespace, fresh mounts show the node's cgroups as the roots.
mount_cgroups() {
  local controllers dir controller
  mount -t tmpfs -o mode=755 tmpfs /sys/fs/cgroup
  while read -r controllers _; do
    dir=/sys/fs/cgroup/${controllers#name=}
    mkdir "$dir"
    mount -t cgroup -o "${controllers/#name=/none,name=}" cgroup "$dir"
    if [[ $controllers == *,* ]]; then
      for controller in ${controllers//,/ }; do ln -s "$dir" "/sys/fs/cgroup/$controller"; done
    fi
  done <<<"$(own_cgroups)"
}

# Fails while a process is still in one of them.
remove_cgroups() {
  local dir
  [[ -f $STATE/cgroups ]] || return 0
  while read -r dir; do
    [[ ! -d $dir ]] || find "$dir" -depth -type d -exec rmdir {} + || return
  done <"$STATE/cgroups"
}
