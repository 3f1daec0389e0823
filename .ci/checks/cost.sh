#!/usr/bin/env bash
# Counts the instructions that each shape in tests/cost/ takes at one and four times its size, and fails
# if the cost per byte grows by more than half. Arguments: [BINARY [PART_OF_A_SHAPE'S_NAME]].
set -euo pipefail
source .ci/common.sh

require "the cost of awkward inputs" valgrind

# Without optimisation, the cost of ordinary code would hide a quadratic `memcpy`.
cargo build "${RELEASE_BUILD[@]}" --bins

counts=$(mktemp -d)
trap 'rm -r "$counts"' EXIT
status=0
for subject in ${1:-$(basename -s .rs tests/cost/src/bin/*)}; do
    out=$counts/$subject
    timeout 600 valgrind --quiet --tool=callgrind --callgrind-out-file="$out" --collect-atstart=no \
        --toggle-collect=rs_hpp_cost::measured --dump-after=rs_hpp_cost::measured \
        "$CARGO_TARGET_DIR/release/$subject" "${2:-}" >"$out.shapes"
    awk -F '\t' -v subject="$subject" -v out="$out" '
        function instructions(call,    file, line, count) {
            file = out "." call
            while ((getline line <file) > 0) if (sub(/^totals: /, "", line)) count = line
            close(file)
            return count + 0
        }
        BEGIN { printf "%-64s %9s %9s %7s\n", subject ": instructions per byte", "1x", "4x", "growth" }
        { cost = $2 > 0 ? instructions(NR) / $2 : 0 }
        NR % 2 { small = cost; small_bytes = $2; next }
        {
            growth = small > 0 ? cost / small : 0
            verdict = ""
            if (growth == 0) verdict = "  FAILED: no count"
            else if ($2 < 3 * small_bytes) verdict = "  FAILED: the input did not grow"
            else if (growth > 1.5) verdict = "  FAILED"
            printf "%-64s %9.1f %9.1f %7.2f%s\n", $1, small, cost, growth, verdict
            if (verdict != "") failed = 1
        }
        END {
            if (NR == 0 || instructions(NR + 1) > 0) {
                print "FAILED: there must be shapes, and each must measure exactly once"
                failed = 1
            }
            exit failed
        }' "$out.shapes" || status=1
done
exit "$status"
