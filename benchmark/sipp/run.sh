#!/bin/bash
# Runs the 38 AS cases as SIPp scenarios, one after another, against an AS on 127.0.0.1 that takes PUBLISH.
# Prints a line for each, and exits 1 if any failed.
set -u

if [ $# -lt 2 ]; then
    echo "usage: $0 AS_PORT LOG_FOLDER [SIPp options]" >&2
    exit 2
fi
here=$(dirname "$(readlink -f "$0")")
as_port=$1
logs=$2
shift 2
mkdir -p "$logs" || exit 2

# SIPp cannot be told to let the system choose, so its ports are drawn from below the system's own range.
# Sets $port to the first of eight that no socket has.
find_free_ports() {
    local used offset
    used=$(cat /proc/net/udp /proc/net/tcp)
    while :; do
        port=$((20000 + RANDOM % 1500 * 8))
        for offset in 0 1 2 3 4 5 6 7; do
            [[ $used == *$(printf ':%04X ' $((port + offset)))* ]] && continue 2
        done
        return
    done
}

# run_case PURPOSE CLASS SUBSCRIBER [SIPp options]
run_case() {
    local purpose=$1 class=$2 subscriber=$3
    shift 3
    sipp "127.0.0.1:$as_port" -sf "$here/$purpose.xml" -m 1 -r 1000 -s "$subscriber" -key class "$class" \
        -i 127.0.0.1 -p "$port" -ci 127.0.0.1 -cp $((port + 1)) -mi 127.0.0.1 -mp $((port + 2)) \
        -nostdin -default_behaviors abortunexp -timeout 120s -timeout_error -recv_timeout 30000 \
        -trace_msg -message_file "$logs/$purpose.$class.sip" -trace_err -error_file "$logs/$purpose.$class.err" \
        "$@" >/dev/null 2>&1
}

find_free_ports
count=0
status=0
for scenario in "$here"/N01_*.xml; do
    purpose=${scenario##*/}
    purpose=${purpose%.xml}
    classes=(Voice-Message)
    case $purpose in
        *009* | *011*) classes+=(Video-Message Fax-Message Pager-Message Multimedia-Message Text-Message None) ;;
    esac
    for class in "${classes[@]}"; do
        count=$((count + 1))
        started=${EPOCHREALTIME//[.,]/}
        verdict=PASS
        run_case "$purpose" "$class" "s$$x$count" "$@" || { verdict="FAIL($?)"; status=1; }
        echo "$purpose $class $verdict $(((${EPOCHREALTIME//[.,]/} - started) / 1000)) ms"
    done
done
exit $status
