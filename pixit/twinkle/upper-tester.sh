#!/bin/bash
# Works Debian's twinkle-console for mwispec. Each case gets a phone of its own, whose home is $MWI_WORK.
set -eu
cd -P "$MWI_WORK"

# Judged by its folder, since a process id may pass to another program.
is_on() { [[ -f pid && /proc/$(<pid)/cwd -ef . ]]; }

configure() {
    identity=${MWI_IDENTITY#sip:}
    mailbox=${MWI_ACCOUNT:-$MWI_IDENTITY}
    mailbox=${mailbox#sip:}
    mkdir -p .twinkle
    cat >.twinkle/twinkle.sys <<END
sip_port=$((32768 + SRANDOM % 28000))
validate_audio_dev=no
END
    cat >.twinkle/ue.cfg <<END
user_name=${identity%@*}
user_domain=${identity#*@}
auth_name=${identity%@*}
auth_pass=${PHONE_PASSWORD:-example-password}
outbound_proxy=$MWI_TESTER_HOST:$MWI_TESTER_PORT
all_requests_to_proxy=yes
register_at_startup=yes
sip_transport=$MWI_TRANSPORT
mwi_sollicited=yes
mwi_user=${mailbox%@*}
mwi_server=${mailbox#*@}
mwi_via_proxy=yes
mwi_subscription_time=600
END
}

switch_on() {
    configure
    rm -f keys log
    mkfifo keys
    HOME=$PWD twinkle-console ue.cfg <>keys >log 2>&1 &
    echo $! >pid
    until [[ -f log && $(<log) == *'Twinkle>'* ]]; do
        is_on || return 1
        sleep 0.2
    done
}

case $1 in
reset)
    while is_on; do
        kill -KILL "$(<pid)" || true
        sleep 0.1
    done
    ;;
subscribe)
    # It cannot pick a free port itself, and exits when the one it is given is taken.
    switch_on || switch_on || switch_on || { cat log >&2 && exit 1; }
    ;;
unsubscribe)
    echo quit 1<>keys
    ;;
*)
    # The console shows no indication.
    exit 3
    ;;
esac
