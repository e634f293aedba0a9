"""Prints CPython's verdicts on its own standard library, as one JSON array a line.

    oracle.py files STEP      [path, parses] for every STEP-th file
    oracle.py deletions STEP  [description, parses, source] for those, each with one token deleted
"""

import ast
import io
import json
import pathlib
import random
import sys
import sysconfig
import tokenize
import warnings


def parses(source):
    try:
        ast.parse(source)
    except (SyntaxError, ValueError):
        return False
    return True


def without_one_token(path):
    with tokenize.open(path) as file:
        lines = file.readlines()
    tokens = tokenize.generate_tokens(io.StringIO("".join(lines)).readline)
    tokens = [token for token in tokens if token.string and token.type not in (tokenize.COMMENT, tokenize.NL)]
    if tokens:
        token = random.Random(path.name + str(len(tokens))).choice(tokens)
        (first, start), (last, end) = token.start, token.end
        lines[first - 1 : last] = [lines[first - 1][:start], lines[last - 1][end:]]
        source = "".join(lines)
        print(json.dumps([f"{path}:{first}: without {token.string[:40]!r}", parses(source), source]))


assert sys.version_info[:2] == (3, 11), "python3 must be CPython 3.11"
warnings.simplefilter("ignore")
mode, step = sys.argv[1:]
library = pathlib.Path(sysconfig.get_paths()["stdlib"])
paths = sorted(path for path in library.rglob("*.py") if "site-packages" not in path.parts)
for path in paths[:: int(step)]:
    is_valid = parses(path.read_bytes())
    if mode == "files":
        print(json.dumps([str(path), is_valid]))
    elif is_valid:
        without_one_token(path)
