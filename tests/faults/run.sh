#!/usr/bin/env bash
# Runs the rows of cases.tsv that are in the given groups, with the `rs-hpp` on PATH.
#
#   tests/faults/run.sh GROUP...
#
# A row has a group, a folder and a shell command. The command runs in a copy of the folder, must
# succeed, and may use the three functions below.
set -uo pipefail
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# run COMMAND...: runs it, and keeps its output for the assertions and for the report of a failure.
run() { "$@" >"$work/stdout" 2>"$work/stderr"; }

# gives TEXT COMMAND...: the command succeeds and prints exactly the text, apart from line ends.
gives() { run "${@:2}" && [[ $(tr -d '\n' <"$work/stdout") == "$1" ]]; }

# warns PATTERN COMMAND...: the command succeeds, and its standard error matches the pattern.
warns() { run "${@:2}" && grep -Eiq -e "$1" "$work/stderr"; }

# refuses PATTERN COMMAND...: the command reports an error that matches the pattern. Status 1 is bad
# input and 2 is bad usage, so a panic or a signal does not count.
refuses() {
    run "${@:2}"
    [[ $? == [12] ]] && grep -Eiq -e "$1" "$work/stderr"
}

: "${1:?name at least one group of cases.tsv}"
status=0
for wanted; do
    passed=0 rows=0
    while IFS=$'\t' read -r group folder command; do
        [[ $group == "$wanted" ]] || continue
        rows=$((rows + 1))
        rm -rf "${work:?}"/*
        cp -R "$here/$folder" "$work/case"
        if (cd "$work/case" && eval "$command") </dev/null >"$work/log" 2>&1; then
            passed=$((passed + 1))
        else
            echo "FAILED in $folder: $command"
            cat "$work"/{log,stdout,stderr} 2>/dev/null
        fi
    done <"$here/cases.tsv"
    echo "$wanted: $passed of $rows rows pass"
    ((rows > 0 && passed == rows)) || status=1
done
exit "$status"
