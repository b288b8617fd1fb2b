# shellcheck shell=bash
# What the checks of built packages share: a folder outside the checkout, and programs that end with the script.
set -euo pipefail

# shellcheck disable=SC2034 # The scripts that source this use it.
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'jobs -p | xargs -r kill 2>/dev/null; wait; rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "$(basename "$0"): $1" >&2
  exit 1
}

# Runs a command until it succeeds. The limit only ends a check that would hang.
eventually() {
  for _ in {1..600}; do
    "$@" >/dev/null 2>&1 && return
    sleep 0.1
  done
  tail -n 20 "$work"/*.log >&2
  fail "gave up waiting for: $*"
}

free_port() {
  /usr/bin/python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

# Stops the latest background program, which must then end well.
stop_latest() {
  kill -TERM $!
  wait $! || fail "it ended with code $?"
}

# The demo's broker must deliver the pump's values, and its page must be served.
check_demo() {
  "$@" demo --scenario steady --http 127.0.0.1:0 >demo.log 2>&1 &
  eventually grep 'NPSH margin 3\.' demo.log
  mosquitto_sub -h 127.0.0.1 -p "$(grep -oP -m 1 'mosquitto_sub .* -p \K\d+' demo.log)" -t pumpmonitor/riverside/state/p1 -C 1 -W 60 >state.json
  grep -q '"npsh_margin_m":3\.' state.json || fail "the demo's broker has no NPSH margin"
  for path in '' assets/main.js api/v1/state 'api/v1/trend?series=p1.head_m' metrics healthz; do
    curl --fail --silent --show-error --noproxy '*' --output page "$(grep -oP -m 1 'Open \Khttp\S+' demo.log)$path"
  done
  stop_latest
}
