#!/usr/bin/env bash
# Runs the plugin's tests on a newer QGIS than the system's. It expects Debian, root and xvfb.
#
#   scripts/newer_qgis.sh FOLDER [pytest arguments]
#
# The first run installs Debian 13 with QGIS 3.40 into FOLDER (3 GB); SUITE=sid gives the newest.
# PYTHON is the Python that has Zonecast and its dev extra, by default that of `make test`.
set -euo pipefail
folder=$(realpath -m "${1:?name a folder for the newer QGIS}")
root=$folder/root
shift
cd "$(dirname "$0")/.."
python=${PYTHON:-.venv/bin/python}

install_root() {
  export DEBIAN_FRONTEND=noninteractive
  if ! command -v debootstrap >/dev/null; then
    apt-get update -qq
    apt-get install -y -qq debootstrap
  fi
  [ -e "$root/usr/sbin/policy-rc.d" ] || debootstrap --variant=minbase "${SUITE:-trixie}" "$root"
  # Packages must start no services.
  printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d"
  chmod +x "$root/usr/sbin/policy-rc.d"
  cp /etc/hosts "$root/etc/hosts"
  unshare -m sh -ec 'mount -t proc proc "$1/proc"; chroot "$1" sh -ec "$2"' - "$root" \
    'apt-get update -qq
     apt-get install -y -qq --no-install-recommends qgis python3-qgis python3-venv fonts-dejavu-core'
  touch "$root/.installed"
}

# What QGIS and the engine must see of this system: the checkout, and the engine's Python.
shared_folders() {
  printf '%s\n' /dev /tmp "${TMPDIR:-/tmp}" "$PWD"
  "$python" - <<'PYTHON'
import os, sys
for path in sys.prefix, sys.base_prefix, *sys.path, os.path.realpath(sys.executable):
    if os.path.exists(path) and path not in ("/", "/usr"):
        print(path)
PYTHON
}

# Each wrapper mounts them where no other process sees it, so removing FOLDER cannot touch them.
write_wrappers() {
  mkdir -p "$folder/bin"
  shared_folders | sort -u >"$folder/shared"
  cat >"$folder/enter" <<'ENTER'
#!/bin/sh -e
folder=$(dirname "$0")
mount -t proc proc "$folder/root/proc"
while read -r path; do
  if [ -d "$path" ]; then mkdir -p "$folder/root$path"
  elif [ ! -e "$folder/root$path" ]; then install -D /dev/null "$folder/root$path"; fi
  mount --rbind "$path" "$folder/root$path"
done <"$folder/shared"
exec /usr/sbin/chroot "$folder/root" env -C "$PWD" "$@"
ENTER
  for program in qgis qgis_process.bin python3; do
    printf '#!/bin/sh\nexec unshare -m "%s/enter" /usr/bin/%s "$@"\n' "$folder" "$program" \
      >"$folder/bin/$program"
  done
  chmod +x "$folder/enter" "$folder"/bin/*
}

mkdir -p "$root"
[ -e "$root/.installed" ] || install_root
write_wrappers
"$folder/bin/python3" -c 'from qgis.core import Qgis; print("QGIS", Qgis.version())'
[ $# -gt 0 ] || set -- tests/plugin
ZONECAST_QGIS=$folder/bin exec "$python" -m pytest "$@"
