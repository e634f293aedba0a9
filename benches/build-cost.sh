#!/usr/bin/env bash
# What `ll1` costs a user to build: a clean debug build beside logos, rebuilds after an edit of a
# grammar, and the bytes that a JSON parser adds to a stripped binary.
#
#     [ROUNDS=3] ./build-cost.sh [GRAMMAR.bnf]
#
# Each program is a crate of its own with cargo's default profiles. A time is the best of the rounds.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C

root=$(cd "$(dirname "$0")/.." && pwd)
grammar=${1:+$(realpath -e "$1")}
rounds=${ROUNDS:-3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$work/target

ll1="ll1 = { path = \"$root\" }"
read_input='let text = std::io::read_to_string(std::io::stdin()).unwrap();'

# new NAME DEPENDENCIES: a crate whose main.rs comes from standard input.
new() {
    mkdir -p "$work/$1/src"
    printf '[workspace]\n[package]\nname = "cost-%s"\nedition = "2024"\n[dependencies]\n%s\n' "$1" "$2" \
        >"$work/$1/Cargo.toml"
    cat >"$work/$1/src/main.rs"
    cargo fetch --quiet --manifest-path "$work/$1/Cargo.toml"
}

# example NAME: a crate made of that example.
example() {
    local dependency="$ll1"$'\n'"support = { path = \"$root/examples/support\" }"
    if [ -d "$root/examples/$1" ]; then
        new "$1" "$dependency" <"$root/examples/$1/main.rs"
        cp -r "$root/examples/$1/." "$work/$1/src"
    else
        new "$1" "$dependency" <"$root/examples/$1.rs"
    fi
}

build() {
    cargo build --quiet --offline --manifest-path "$work/$1/Cargo.toml" "${@:2}" 2>"$work/log" ||
        { cat "$work/log" >&2; exit 1; }
}

# timed LABEL NAME [CARGO FLAGS]: builds, and prints LABEL|SECONDS.
timed() {
    local start=$EPOCHREALTIME
    build "${@:2}"
    awk -v label="$1" -v start="$start" -v end="$EPOCHREALTIME" 'BEGIN { printf "%s|%.2f\n", label, end - start }'
}

# Of such lines, keeps the least for each label, in the order that the labels came.
least() {
    awk -F '|' '!($1 in least) { labels[++count] = $1; least[$1] = $2 } $2 < least[$1] { least[$1] = $2 }
        END { for (i = 1; i <= count; i++) print labels[i] "|" least[labels[i]] }'
}

# Prints such lines as rows, each relative to the first.
table() { awk -F '|' 'NR == 1 { base = $2 } { printf "| %s | %s | %.2f |\n", $1, $2, $2 / base }'; }

# Changes the grammar, so that its tables and its code change: one more alternative, or one more skip.
edit() {
    local file
    file=$(grep -rl 'grammar! {' "$work/$1/src" | sort | head -n 1)
    if [ "$1" = textbook ]; then
        sed -i "s/^\"#### }/$(awk '/->/ { head = $1 } END { print head }' "$grammar") -> edit$2\n&/" "$file"
    else
        sed -i "0,/^ *skip /s//skip \"\\\\u{1}$2\"; &/" "$file"
        grep -qF "skip \"\\u{1}$2\"" "$file" || { echo "no skip to edit in $file" >&2; exit 1; }
    fi
}

stripped_size() {
    CARGO_PROFILE_RELEASE_STRIP=true build "$1" --release
    wc -c <"$CARGO_TARGET_DIR/release/cost-$1"
}

# The two small programs are the benchmark's own JSON parsers.
sources=$root/benches/src/json
# With its tokens written out, since `ll1 generate` does not expand `macro_rules!`.
first_json_module() {
    awk '/^ *(skip|token) / { tokens = tokens "\n" $0 }
        /json_grammar! \{/ { $0 = "ll1::grammar! {" tokens }
        /^pub mod/ { modules++ }
        modules == 1' "$sources/generated.rs"
}
main="fn main() { $read_input std::hint::black_box"
new bare "" <<<"$main(&text); }"
new actions "" <<<"$main(text.parse::<f64>().map_err(|error| eprintln!(\"{error}\")).ok()); }"
new small "$ll1" <<END
mod json { #[path = "$sources/value.rs"] pub mod value; }
$(first_json_module)
$main(build::parse(&text).map_err(|error| eprintln!("{error}")).ok()); }
END
CARGO_TARGET_DIR=$root/target cargo run --quiet --manifest-path "$root/Cargo.toml" -p ll1-cli -- \
    generate --whole-file "$work/small/src/main.rs" >"$work/generated.rs"
runtime="ll1-runtime = { path = \"$root/ll1-runtime\""
new generated "$runtime, $(sed -n '2s|^// ll1-runtime = {||p' "$work/generated.rs")" <"$work/generated.rs"
new featured "$runtime }" <"$work/generated.rs"
new logos 'logos = "0.16"' <<END
mod json { #[path = "$sources/value.rs"] pub mod value; }
#[path = "$sources/peers/token.rs"] mod token;
#[path = "$sources/peers/logos_descent.rs"] mod descent;
$main(descent::parse::<json::value::Json>(&text)); }
END

printf '| Clean debug build of a JSON program | seconds | relative |\n|---|--:|--:|\n'
# Cargo builds a path dependency incrementally, which slows its first build. It spares all others that, logos too.
fetched=(--config 'profile.dev.package."*".incremental = false')
clean_build() { rm -rf "$CARGO_TARGET_DIR" && timed "$@"; }
# The programs take turns, so that a slow minute costs them all alike.
for _ in $(seq "$rounds"); do
    clean_build logos logos
    clean_build "ll1, as from git or a registry" small "${fetched[@]}"
    clean_build "ll1, from a path" small
    clean_build "ll1 generate, with ll1-runtime as its header names it" generated "${fetched[@]}"
    clean_build "The same, from a path" generated
    clean_build "ll1 generate, with the default features" featured "${fetched[@]}"
done | least | table

printf '\n| Debug rebuild after an edit of the grammar | seconds | relative |\n|---|--:|--:|\n'
for name in json lua textbook; do
    if [ "$name" = textbook ]; then
        [ -n "$grammar" ] || continue
        label=$(basename "$grammar")
        new textbook "$ll1" <<END
ll1::grammar! { r####"
$(cat "$grammar")
"#### }
$main(parse(&text).is_ok()); }
END
    elif [ -e "$root/examples/$name" ] || [ -e "$root/examples/$name.rs" ]; then
        label="the $name example"
        example "$name"
    else
        echo "there is no $name example" >&2
        continue
    fi
    build "$name"
    for round in $(seq "$rounds"); do
        edit "$name" "$round"
        timed "$label" "$name"
    done
done | least | table

printf '\n| JSON parser in a stripped release binary | KiB added | without reading `f64` and printing |\n|---|--:|--:|\n'
bare=$(stripped_size bare)
actions=$(stripped_size actions)
for name in small logos; do
    size=$(stripped_size "$name")
    echo "| ${name/small/ll1} | $(((size - bare) / 1024)) | $(((size - actions) / 1024)) |"
done
