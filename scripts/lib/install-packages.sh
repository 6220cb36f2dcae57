#!/bin/bash
# install-packages.sh PACKAGE...: as root, installs them without asking questions or starting a service.
set -euo pipefail
export DEBIAN_FRONTEND=noninteractive PATH=$PATH:/usr/sbin:/sbin

policy=/usr/sbin/policy-rc.d
if [[ ! -e $policy ]]; then
    trap 'rm -f "$policy"' EXIT
    printf '#!/bin/sh\nexit 101\n' >"$policy"
    chmod +x "$policy"
fi

apt=(apt-get -qq -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0)
"${apt[@]}" update || echo "Going on with the package lists that are already here." >&2
"${apt[@]}" install --yes --no-install-recommends "$@" </dev/null >/dev/null

# The tests start a Kamailio of their own. One installed just for them should not open port 5060 at the next boot.
if [[ " $* " == *" kamailio "* ]]; then
    update-rc.d kamailio disable || echo "Could not disable the kamailio service." >&2
fi
