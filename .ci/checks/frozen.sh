#!/usr/bin/env bash
# The Rust and .proto files of each frozen program are the very ones of its release.
set -euo pipefail
source .ci/common.sh

list=tests/releases/releases.tsv
is_frozen='[.](rs|proto)$'
compared=0
for path in tests/releases/*/; do
    folder=$(basename "$path")
    if ! IFS=$'\t' read -r _ commit original < <(grep "^$folder"$'\t' "$list"); then
        report_skipped "the frozen files of $folder" "$list has no release for it yet"
    elif ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
        report_skipped "the frozen files of $folder" "there is no Git history with $commit"
    else
        released=$(git ls-tree -r --full-tree "$commit:$original" | awk '{ print $4, $3 }' |
            awk -v wanted="$is_frozen" '$1 ~ wanted' | sort)
        present=$(cd "$path" && find . -type f | sed 's|^\./||' | grep -E "$is_frozen" |
            while read -r file; do echo "$file $(git hash-object --no-filters "$file")"; done | sort)
        diff <(echo "$released") <(echo "$present")
        echo "frozen: $(wc -l <<<"$present") files of $folder are as in $commit"
        compared=$((compared + 1))
    fi
done
while IFS=$'\t' read -r folder _; do
    [[ -d tests/releases/$folder ]] || { echo "tests/releases/$folder is missing" >&2 && exit 1; }
done < <(tail -n +2 "$list")
((compared > 0)) || exit "$SKIPPED"
