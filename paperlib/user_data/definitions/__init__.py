"""New series from old ones, as `--define NAME=EXPR` gives them. Parsed, and never executed.

`syntax` turns text into a tree, `ordered` finds what each name means, and `values` computes. Only
the last loads NumPy and pandas, so definitions are checked before any file is read.
"""

from paperlib.user_data.definitions.ordered import Definitions, parse_definitions

__all__ = ["Definitions", "parse_definitions"]
