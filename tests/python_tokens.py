"""Prints, for each JSON string on standard input, what `tokenize` makes of it, as one JSON line."""

import io
import json
import sys
import tokenize

for line in sys.stdin.read().splitlines():
    tokens = tokenize.generate_tokens(io.StringIO(json.loads(line), newline="").readline)
    print(json.dumps([[tokenize.tok_name[it.type], it.string, *it.start] for it in tokens]))
