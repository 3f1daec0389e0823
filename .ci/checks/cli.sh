#!/usr/bin/env bash
# The command on a terminal, and on each corpus case: through all three formats and back, and
# against the JSON Schema that it emits.
set -euo pipefail
source .ci/common.sh

require "the command on a terminal and on the corpus" python3
build_program rs-hpp
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

python3 - <<'PYTHON'
import os, pty, subprocess, time

def on_terminal(command, *pieces, stream="stdout"):
    """The exit status, and what the terminal got. The pieces of input arrive slowly."""
    screen, terminal = pty.openpty()
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, stream: terminal}
    child = subprocess.Popen(["rs-hpp", *command.split()], stdin=subprocess.PIPE, bufsize=0,
                             env={**os.environ, "TERM": "xterm"}, **streams)
    os.close(terminal)
    for index, piece in enumerate(pieces):
        time.sleep(0.5 if index else 0)
        child.stdin.write(piece)
    child.stdin.close()
    status = child.wait()
    try:
        return status, os.read(screen, 1 << 16).decode()
    except OSError:
        return status, ""

convert = "convert -t google.protobuf.StringValue"
assert on_terminal(f"{convert} --to binary") == (2, "")
assert on_terminal(convert, b"\x0a\x03\x1b\xc2\x9b") == (0, '"\\u001b\\u009b"\r\n')
assert on_terminal("json get /0 --raw", b'["\\u001b[2J"]') == (0, "\\u001b[2J\r\n")
status, shown = on_terminal(f"{convert} --delimited", *[bytes(1024)] * 8, stream="stderr")
assert status == 0 and "KiB" in shown, shown
PYTHON
echo "cli: a terminal gets a progress bar, and no binary or control characters"

if ! has_shared corpus; then
    report_skipped "the command on the corpus" "SHARED has no corpus"
    exit
fi

refused() {
    local status=0
    rs-hpp json validate "$1" --schema "$out/schema.json" 2>"$out/error" || status=$?
    [[ $status == 1 ]] && grep -q 'does not match' "$out/error"
}

count=0
while IFS=$'\t' read -r name type proto; do
    schema=(--type "$type")
    [[ $proto == google/* ]] || schema+=(--proto "$proto" -I "$SHARED/corpus/proto")
    message=$SHARED/corpus/messages/$name
    convert() { rs-hpp convert "${schema[@]}" "$1" -o "$out/$2"; }

    # The reference is the expected JSON's binary: the original may have unknown fields.
    convert "$message.json" expected.binpb
    convert "$message.binpb" canonical.binpb
    convert "$message.binpb" first.json
    convert "$out/canonical.binpb" first.txtpb
    convert "$out/first.json" second.txtpb
    convert "$out/first.txtpb" second.json
    cmp "$out/first.json" "$out/second.json"
    cmp "$out/first.txtpb" "$out/second.txtpb"
    for file in first.json first.txtpb; do
        convert "$out/$file" back.binpb
        cmp "$out/back.binpb" "$out/expected.binpb"
    done

    rs-hpp json-schema "${schema[@]}" -o "$out/schema.json"
    rs-hpp json validate "$out/first.json" --schema "$out/schema.json"
    python3 - "$type" "$message.json" "$out" <<'PYTHON'
import json, math, pathlib, sys

def same(ours, theirs):
    if isinstance(ours, dict):
        return ours.keys() == theirs.keys() and all(same(ours[key], theirs[key]) for key in ours)
    if isinstance(ours, list):
        return len(ours) == len(theirs) and all(map(same, ours, theirs))
    # Two spellings of one 32-bit float may differ in the last digit.
    return ours == theirs or isinstance(ours, float) and math.isclose(ours, theirs, rel_tol=1e-7)

name, expected, out = sys.argv[1], pathlib.Path(sys.argv[2]), pathlib.Path(sys.argv[3])
message = json.loads((out / "first.json").read_bytes())
assert same(message, json.loads(expected.read_bytes())), f"the JSON differs from {expected}"
key = next(iter(message))
wrong = [] if name == "google.protobuf.Struct" else {**message, key: [[True]]}
(out / "wrong.json").write_text(json.dumps(wrong))
(out / "unknown.json").write_text(json.dumps({**message, "noSuchField": 1}))
PYTHON
    refused "$out/wrong.json"
    # A Struct takes any key.
    [[ $type == google.protobuf.Struct ]] || refused "$out/unknown.json"
    count=$((count + 1))
done < <(tail -n +2 "$SHARED/corpus/cases.tsv")
((count > 0))
echo "cli: $count corpus cases convert among the formats and match their JSON Schemas"
