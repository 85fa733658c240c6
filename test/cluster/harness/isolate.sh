#!/bin/bash
# The first process of the cluster's namespaces: it hides the machine's own files, and runs its arguments.
# When it ends, the kernel ends every other process of the cluster, and drops its mounts and its network.
set -euo pipefail

mount --make-rprivate /
for folder in /run /var/lib /var/log; do
  mount -t tmpfs -o mode=755,size=75% tmpfs "$folder"
done

# A new /sys shows the new network, and new cgroup mounts begin at the cluster's own group.
cgroup_mounts=$(findmnt --uniq --raw --noheadings --types cgroup,cgroup2 --output TARGET,FSTYPE,FS-OPTIONS)
mount -t sysfs sysfs /sys
mount -t tmpfs tmpfs /sys/fs/cgroup
while read -r target type options; do
  mkdir -p "$target"
  mount -t "$type" -o "$options" cgroup "$target"
done <<< "$cgroup_mounts"

# The kubelet writes these settings, which no namespace covers. It gets copies, as it does of the files for names.
mkdir /run/copies
for file in /proc/sys/{vm/{overcommit_memory,panic_on_oom},kernel/{panic,panic_on_oops,keys/root_max{keys,bytes}}} \
  /etc/hosts /etc/resolv.conf; do
  copy=/run/copies/${file##*/}
  cat "$file" > "$copy"
  mount --bind "$copy" "$file"
done

mount --make-rshared /
hostname node

# Not exec: the first process has to collect those that containers leave behind, which bash does and Node does not.
"$@" &
wait $!
