#!/usr/bin/env python3
"""Gives tree-sitter the half-typed texts that the examples' tests of recovery have written, and prints its shares.

    LL1_STATES=$PWD/target/states cargo test --examples -- --ignored --nocapture recovery_does_well
    benches/tree_sitter_recovery.py target/states

It needs the packages `tree-sitter` and `tree-sitter-LANGUAGE` from PyPI. An error is an outermost ERROR node, or a
MISSING one.
"""

import collections
import functools
import importlib
import json
import sys

from tree_sitter import Language, Parser, Query, QueryCursor

FUNCTIONS = {
    "c": ["function_definition"],
    "java": ["method_declaration", "constructor_declaration"],
    "javascript": ["function_declaration", "function_expression", "method_definition"],
    "lua": ["function_declaration", "function_definition"],
    "python": ["function_definition"],
}


@functools.cache
def tools(name):
    language = Language(importlib.import_module(f"tree_sitter_{name}").language())
    kinds = " ".join(f"({kind})" for kind in FUNCTIONS[name])
    return Parser(language), Query(language, f"[{kinds}] @function")


def errors(node):
    if node.is_error or node.is_missing:
        return 1
    return sum(errors(child) for child in node.children) if node.has_error else 0


def depth(node):
    return 0 if node.parent is None else 1 + depth(node.parent)


@functools.lru_cache(4)
def parse(name, text):
    """The number of errors, and the start, text and depth of each function."""
    parser, query = tools(name)
    root = parser.parse(text.encode()).root_node
    functions = QueryCursor(query).captures(root).get("function", [])
    return errors(root), [(node.start_byte, node.text, depth(node)) for node in functions]


def others(functions, start, end):
    """Those that have no part of a line, each placed so that the line's length plays no part."""
    before = {(-1 - at, text, level) for at, text, level in functions if at + len(text) <= start}
    return before | {(at - end, text, level) for at, text, level in functions if at >= end}


def main():
    tallies = collections.defaultdict(collections.Counter)
    for line in open(sys.argv[1]):
        name, file, text, start, old_end, new_end = json.loads(line)
        (known, old), (count, new) = parse(name, file), parse(name, text)
        if known == 0:
            is_harmed = not others(old, start, old_end) <= others(new, start, new_end)
            tallies[name].update(states=1, calm=count <= 1, harmful=is_harmed)
    for name, tally in tallies.items():
        calm, harmful = (100 * tally[key] / tally["states"] for key in ("calm", "harmful"))
        print(f"{name}: of {tally['states']}, {calm:.1f}% give at most one error, {harmful:.1f}% change another function")


main()
