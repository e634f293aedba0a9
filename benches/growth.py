#!/usr/bin/env python3
"""How the CPU time and peak memory of `ll1 parse` grow with ambiguous input.

    ./growth.py LL1 families [NAME]...     10,000 and 100,000 items, valid and with an error at the end
    ./growth.py LL1 powers                 ambiguity that may cost more than linear time
    ./growth.py LL1 antlr FOLDER [NAME]... each example in FOLDER/cases.jsonl, 100 and 1,000 times over

LL1 is a release build of the command. Times leave out what a short input takes, which is the grammar's compilation.
"""

import json
import os
import re
import resource
import subprocess
import sys
import tempfile
from collections import namedtuple
from pathlib import Path

CPU_SECONDS = 20
MEMORY_BYTES = 3 << 30
# Below this, a time is mostly noise.
LEAST_SECONDS = 0.005

Run = namedtuple("Run", "verdict seconds megabytes")


def set_limits():
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))


def run(grammar, text):
    """`grammar` is the arguments that name it."""
    (work / "input").write_text(text)
    with open(work / "errors", "w") as errors:
        child = subprocess.Popen([ll1, "parse", "--quiet", *grammar, work / "input"], stderr=errors, preexec_fn=set_limits)
        _, status, usage = os.wait4(child.pid, 0)
    verdict = {0: "ok", 1: "error", 2: "refused"}.get(os.waitstatus_to_exitcode(status), "killed")
    if b"too ambiguous" in (work / "errors").read_bytes():
        verdict = "too ambiguous"
    return Run(verdict, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def general(rules):
    path = work / "grammar.rs"
    path.write_text(f'll1::grammar! {{ #![general] #![allow(ambiguous)] {rules} pub Stray -> "@"; }}')
    return [path]


def expand(template, count):
    return re.sub("«(.*?)»", lambda it: f" {it[1]}" * count + " ", template)


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells):
    row(*cells)
    row(*["---"] * len(cells))


def compare(name, base, small, large):
    before, after = (max(it.seconds - base.seconds, 0) for it in (small, large))
    growth = f"{after / before:.1f}" if before >= max(LEAST_SECONDS, base.seconds / 10) else "-"
    row(name, large.verdict, f"{before:.3f}", f"{after:.3f}", growth, f"{small.megabytes:.0f}", f"{large.megabytes:.0f}")


def families(*names):
    header("Family", "verdict", "s at 10,000", "s at 100,000", "growth", "MB at 10,000", "MB at 100,000")
    text = (Path(__file__).parent / "../ll1-core/tests/runtime/families.txt").read_text()
    for family in text.split("\n\n")[1:]:
        name, rules, *trees = family.splitlines()
        if names and name not in names:
            continue
        grammar = general(rules)
        for number, tree in enumerate(trees, 1):
            words = re.sub(r"[][]", " ", tree)
            for end in ["", " @"]:
                runs = (run(grammar, expand(words, count) + end) for count in (2, 10_000, 100_000))
                compare(f"{name} {number}{end}", *runs)


def powers():
    header("Grammar", "items", "verdict", "s", "MB")
    between = 'E -> #[left(2)] E "between" E "and" E | #[left(1)] E "and" E | "x";'
    dangling = 'S -> "if" S "else" S | "if" S | "x";'
    for name, rules, template in [
        ("between … and", between, "«x between x and x and» x"),
        ("if … else", dangling, "«if» x «else x»"),
        ("S S", 'S -> S S | "a";', "«a»"),
        ("S S S", 'S -> S S S | S S | "a";', "«a»"),
    ]:
        for end in ["", " @"]:
            for count in [25, 50, 100, 200, 400, 800, 1600, 10_000, 100_000]:
                result = run(general(rules), expand(template, count) + end)
                row(name + end, count, result.verdict, f"{result.seconds:.3f}", f"{result.megabytes:.0f}")
                if result.verdict not in ("ok", "error"):
                    break


def antlr(folder, *names):
    header("Example", "verdict", "s at 100", "s at 1,000", "growth", "MB at 100", "MB at 1,000")
    for case in map(json.loads, Path(folder, "cases.jsonl").read_text().splitlines()):
        if names and case["folder"] not in names:
            continue
        home = Path(folder, case["folder"])
        grammar = ["--start", case["start"], home / case["grammars"][-1]]
        for example in case["examples"]:
            text = (home / example["file"]).read_text().removesuffix("\n") + "\n"
            base = run(grammar, text * 3)
            if base.verdict == "ok":
                compare(f"{case['folder']}/{example['file']}", base, run(grammar, text * 100), run(grammar, text * 1000))


suites = {"families": families, "powers": powers, "antlr": antlr}
if len(sys.argv) < 3 or sys.argv[2] not in suites:
    sys.exit(__doc__)
ll1 = sys.argv[1]
with tempfile.TemporaryDirectory() as directory:
    work = Path(directory)
    suites[sys.argv[2]](*sys.argv[3:])
