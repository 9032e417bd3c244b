#!/usr/bin/env python3
"""Shrink a Python program in place, for as long as a command still complains about it.

tools/reduce_program.py found.py "output differs" target/debug/keelback-fuzzing check
"""

import argparse
import ast
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

TIMEOUT_SECONDS = 60


def reduce_statements(node: ast.AST, still_fails: Callable[[], bool]) -> None:
    """Removes each statement, or puts its body in its place."""
    for field in ("body", "orelse", "finalbody"):
        block: list[ast.stmt] = getattr(node, field, [])
        for position in reversed(range(len(block))):
            statement, before = block[position], block[:]
            replacements: list[list[ast.stmt]] = [[] if len(block) > 1 else [ast.Pass()]]
            if isinstance(statement, ast.If | ast.For | ast.While | ast.Try | ast.With):
                replacements.append(statement.body)
            for replacement in replacements:
                block[position : position + 1] = replacement
                if still_fails():
                    break
                block[:] = before
            else:
                reduce_statements(statement, still_fails)


def reduce_expressions(node: ast.AST, still_fails: Callable[[], bool]) -> None:
    """Puts an operand in the place of each operation."""
    for field, value in ast.iter_fields(node):
        if isinstance(value, ast.BinOp | ast.BoolOp | ast.Call | ast.Compare | ast.IfExp | ast.UnaryOp):
            for operand in (child for child in ast.iter_child_nodes(value) if isinstance(child, ast.expr)):
                setattr(node, field, operand)
                if still_fails():
                    break
                setattr(node, field, value)
    for child in ast.iter_child_nodes(node):
        reduce_expressions(child, still_fails)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path)
    parser.add_argument("complaint", help="what standard error must contain, or 'signal' for a crash")
    parser.add_argument("command", nargs=argparse.REMAINDER, help="it gets the program's path as its last argument")
    args = parser.parse_args()
    source = args.program.read_text()
    comment = source.partition("\n")[0] + "\n" if source.startswith("#") else ""
    tree, attempt = ast.parse(source), args.program.with_suffix(".attempt.py")
    verdicts: dict[str, bool] = {}

    def still_fails() -> bool:
        text = f"{comment}{ast.unparse(tree)}\n"
        if text not in verdicts:
            attempt.write_text(text)
            result = subprocess.run([*args.command, attempt], capture_output=True, timeout=TIMEOUT_SECONDS)
            attempt.unlink()
            verdicts[text] = args.complaint.encode() in result.stderr
            verdicts[text] |= args.complaint == "signal" and result.returncode < 0
            if verdicts[text]:
                args.program.write_text(text)
        return verdicts[text]

    if not still_fails():
        parser.error("the command does not complain about the program")
    best = None
    while best != (best := args.program.read_text()):
        reduce_statements(tree, still_fails)
        reduce_expressions(tree, still_fails)
    return 0


if __name__ == "__main__":
    sys.exit(main())
