#!/bin/sh
# Changes a mailbox for mwispec, which runs it as `upper-tester.sh ACTION` when the PIXIT says driver="command".
# Exit with 0 once the action is done, with 3 if it cannot be done, and with anything else if it went wrong.
#
#   MWI_IDENTITY  whose mailbox, such as sip:alice@home1.net
#   MWI_ACCOUNT   that subscriber's message account; may be empty
#   MWI_CLASS     of a deposit, such as voice-message
#   MWI_URGENT    1 for an urgent deposit, else 0
#
# With several subscribers, several copies run at once.
set -eu

not_written() {
    echo "fill in \"$1\" in $0" >&2
    exit 3
}

case "${1:-}" in
clear)
    # Delete every message, new and old. For example:
    #   curl -fsS -X DELETE "https://voicemail.example.net/mailboxes/$MWI_IDENTITY/messages"
    not_written clear
    ;;
deposit)
    # Add one new message. For example:
    #   curl -fsS -d "class=$MWI_CLASS&urgent=$MWI_URGENT" "https://voicemail.example.net/mailboxes/$MWI_IDENTITY/messages"
    not_written deposit
    ;;
*)
    exit 3
    ;;
esac
