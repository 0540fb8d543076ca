"""The stub holds the compiled module's docstrings, so that editors and `help` show one text."""

import ast
from pathlib import Path


def from_stub() -> dict[str, str]:
    """By names such as "Turn" and "Turn.halt"."""
    found: dict[str, str] = {}

    def gather(body: list[ast.stmt], prefix: str) -> None:
        for node in body:
            if isinstance(node, (ast.ClassDef, ast.FunctionDef)):
                found[prefix + node.name] = ast.get_docstring(node) or ""
                gather(node.body, node.name + ".")

    gather(ast.parse(Path(__file__).with_name("_core.pyi").read_bytes()).body, "")
    return found
