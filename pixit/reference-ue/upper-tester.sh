#!/bin/sh
# Works `mwispec reference ue`, one process for each lane, as a script would work any softphone.
#   MWISPEC  the program; by default the one in this checkout's build folder, or else the one on PATH
#   FAULT    a name from `mwispec reference ue --list-faults`
set -eu

built=$(dirname "$0")/../../build/mwispec
[ -x "$built" ] || built=mwispec
pid_file=$MWI_WORK/pid
log=$MWI_WORK/log

case "${1:-}" in
reset)
    [ -f "$pid_file" ] || exit 0
    kill "$(cat "$pid_file")" 2>/dev/null || true
    rm "$pid_file"
    ;;
subscribe)
    : >"$log"
    "${MWISPEC:-$built}" reference ue --network "$MWI_TESTER_HOST" --port "$MWI_TESTER_PORT" \
        --transport "$MWI_TRANSPORT" --identity "$MWI_IDENTITY" ${MWI_ACCOUNT:+--account "$MWI_ACCOUNT"} \
        --gruu --access nr ${FAULT:+--fault "$FAULT"} >>"$log" 2>&1 &
    echo $! >"$pid_file"
    # Its first line says either that it is on, or why not.
    until [ -s "$log" ]; do sleep 0.05; done
    grep -q '^The reference UE .* is on\|^Display: ' "$log" || { cat "$log" >&2 && exit 1; }
    ;;
unsubscribe)
    kill -USR1 "$(cat "$pid_file")"
    ;;
indication)
    sed -n 's/^Display: //p' "$log" | tail -n 1 | tr ';' '\n'
    ;;
*)
    exit 3
    ;;
esac
