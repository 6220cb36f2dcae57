#!/bin/bash
# Works Debian's baresip for mwispec. Each case gets a phone of its own, which lives in $MWI_WORK.
set -eu
cd -P "$MWI_WORK"

# Judged by its folder, since a process id may pass to another program.
is_on() { [[ -f pid && /proc/$(<pid)/cwd -ef . ]]; }

configure() {
    case $MWI_TESTER_HOST in
    *:*) family=-6 host="[$MWI_TESTER_HOST]" ;;
    *) family=-4 host=$MWI_TESTER_HOST ;;
    esac
    cat >config <<END
sip_listen $host:0
net_interface $MWI_TESTER_HOST
module_path /usr/lib/baresip/modules
module stdio.so
module g711.so
module_tmp account.so
module_app menu.so
module_app mwi.so
END
    proxy="sip:$host:$MWI_TESTER_PORT;transport=$MWI_TRANSPORT"
    account="<$MWI_IDENTITY>;auth_pass=${PHONE_PASSWORD:-example-password};outbound=\"$proxy\";regint=3600"
    echo "${PHONE_EAGER:+$account}" >accounts
}

case $1 in
reset)
    while is_on; do
        kill -KILL "$(<pid)" || true
        sleep 0.1
    done
    ;;
subscribe)
    configure
    mkfifo keys
    baresip "$family" -f "$PWD" <>keys >log 2>&1 &
    echo $! >pid
    until [[ -f log && $(<log) == *'baresip is ready'* ]]; do
        is_on || { cat log >&2 && exit 1; }
        sleep 0.2
    done
    # baresip 1.0 subscribes without end if its REGISTER is answered before it has finished starting. So the account is
    # typed in only now, unless PHONE_EAGER is set to show just that.
    [[ ${PHONE_EAGER:-} ]] || echo "/uanew $account" 1<>keys
    ;;
unsubscribe)
    is_on && kill -TERM "$(<pid)"
    ;;
indication)
    # It prints each body under a heading.
    awk '/----- MWI for/ { shown = ""; next }
         tolower($0) ~ /^(messages-waiting|[a-z]+-message|none)[ \t]*:/ { shown = shown $0 "\n" }
         END { printf "%s", shown }' log
    ;;
*)
    exit 3
    ;;
esac
