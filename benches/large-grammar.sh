#!/usr/bin/env bash
# The time and memory of `cargo check` after an edit of a typed grammar whose rules are all in one cycle.
#
#     [LL1=CHECKOUT] [TYPES=1] [RECOVERS=1] ./large-grammar.sh [RULES]...
#
# LL1 names another checkout to measure. The rules share TYPES types. RECOVERS gives every tenth an `error`
# alternative. It needs GNU time.
set -euo pipefail
export LC_ALL=C

here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$work/target
[ $# -gt 0 ] || set -- 500 1000 2000

mkdir "$work/src"
printf '[workspace]\n[package]\nname = "large"\nedition = "2024"\n[dependencies]\nll1.path = "%s"\n' \
    "$(realpath -e "${LL1:-$here/..}")" >"$work/Cargo.toml"
cd "$work"
echo 'fn main() {}' >src/main.rs
cargo check --quiet

printf '| Rules | seconds | ms a rule | peak MB |\n|--:|--:|--:|--:|\n'
for rules in "$@"; do
    awk -v rules="$rules" -v types="${TYPES:-1}" -v recovers="${RECOVERS:-0}" -f "$here/large-grammar.awk" >src/main.rs
    if env time -f '%e %M' -o usage cargo check --quiet 2>log; then
        awk -v rules="$rules" '{ printf "| %d | %.1f | %.1f | %d |\n", rules, $1, 1000 * $1 / rules, $2 / 1024 }' usage
    else
        echo "| $rules | $(grep -m 1 '^error' log) | | |"
    fi
done
