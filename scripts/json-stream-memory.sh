#!/usr/bin/env bash
# Pipes one JSON document of just over 1 GB through the streaming reader, a filter and the writer.
# Prints the peak resident memory, and fails if that reaches 16 MB. Needs GNU time.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --quiet --release -p rs-hpp-json-core --example drop_key
record='{"id":105308320612483198,"name":"Zo\u00eb","password":"hunter2","scores":[1.5,-2e3,null],"ok":true},'
count=$((1000000000 / ${#record} + 1))
peak=$(mktemp)
trap 'rm "$peak"' EXIT

written=$({ echo '['; head -n "$count" < <(yes "$record"); echo '{}]'; } |
    env time -f %M -o "$peak" target/release/examples/drop_key password | wc -c)
echo "read $count records of ${#record} bytes, wrote $written bytes, peak memory $(<"$peak") KiB"
(($(<"$peak") * 1024 < 16000000))
