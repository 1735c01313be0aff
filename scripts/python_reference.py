"""Prints the Python reference, from the docstrings. `make reference` puts it in docs/python-reference.md."""

import ast
import inspect
import re
import textwrap
from collections.abc import Iterator
from typing import Any

import surebound

SECTIONS = {
    "NumPy functions": ["minimize", "curve_fit", "roots", "OptimizeResult"],
    "Models": ["Model", "read", "Expr", "Var", "Constraint", "ExprArray", "dot"],
    "Results": ["Result", "Coordinate", "Minimizer", "Roots", "Root", "Conflicting", "Unproved", "Progress"],
    "Linear programs": ["linprog", "milp", "linear_model", "bound", "Bound", "verify", "Verification"],
    "Interval data": ["enclose", "Enclosure", "Extent"],
    "Audits and certificates": ["audit", "Audit", "Violation", "Quantity", "Repaired", "check", "Checked"],
}
PLUGINS = {"cvxpy": "Surebound", "pulp": "Surebound", "pyomo": "Surebound", "distributed": "solve"}


def signature(function: Any) -> str:
    """Without the types, which an editor shows and which would bury the names."""
    kept = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in kept]))


def paragraph(thing: Any) -> str:
    return inspect.cleandoc(thing.__doc__ or "")


def one_line(text: str) -> str:
    return " ".join(text.split()).replace("|", "\\|")


def function(name: str, thing: Any, level: str = "###") -> str:
    call = textwrap.fill(name + signature(thing), 116, subsequent_indent="    ")
    return f"{level} `{name}`\n\n```text\n{call}\n```\n\n{paragraph(thing)}"


def fields(kind: type) -> Iterator[tuple[str, str]]:
    """Each annotated attribute with the string that follows it, or else its type, and then each property."""
    (definition,) = ast.parse(inspect.getsource(kind)).body
    assert isinstance(definition, ast.ClassDef)
    for statement, after in zip(definition.body, [*definition.body[1:], None], strict=True):
        if isinstance(statement, ast.AnnAssign):
            text = after.value.value if isinstance(after, ast.Expr) and isinstance(after.value, ast.Constant) else None
            yield ast.unparse(statement.target), str(text or f"`{ast.unparse(statement.annotation)}`")
    yield from ((name, paragraph(member)) for name, member in vars(kind).items() if isinstance(member, property))


def table(headings: str, rows: list[tuple[str, str]]) -> list[str]:
    lines = [f"| `{name}` | {one_line(text)} |" for name, text in rows if not name.startswith("_")]
    return ["\n".join([headings, "|---|---|", *lines])] if lines else []


def entry(name: str, thing: Any) -> str:
    if not inspect.isclass(thing):
        return function(name, thing)
    parts = [f"### `{name}`", paragraph(thing)]
    if thing.__module__ != "surebound":
        parts += table("| attribute | |", list(fields(thing)))
        methods = [(key, each) for key, each in vars(thing).items() if inspect.isfunction(each) and key[0] != "_"]
        own = [(key, each) for key, each in methods if each.__doc__ and "." not in name]
        parts += [function(f"{name}.{key}", each, "####") for key, each in own]
    return "\n\n".join(parts)


def page() -> str:
    parts = [
        "# Python reference",
        "`make reference` writes this page from the docstrings. [Python](python.md) is the guide.",
    ]
    for title, names in SECTIONS.items():
        parts += [f"## {title}", *(entry(name, getattr(surebound, name)) for name in names)]
    placed = {name for names in SECTIONS.values() for name in names}
    rest = {name: getattr(surebound, name) for name in surebound.__all__ if name not in placed and name[0] != "_"}
    formulas = {name: each for name, each in rest.items() if each.__module__.endswith("._functions")}
    errors = {name: each for name, each in rest.items() if inspect.isclass(each) and issubclass(each, BaseException)}
    parts += ["## Functions of expressions"]
    parts += table("| function | |", [(name + signature(each), paragraph(each)) for name, each in formulas.items()])
    parts += [
        "## Exceptions and warnings",
        *table("| class | |", [(name, paragraph(each)) for name, each in errors.items()]),
    ]
    parts += ["## Modeling tools and clusters"]
    parts += [entry(f"{module}.{name}", getattr(getattr(surebound, module), name)) for module, name in PLUGINS.items()]
    if others := [entry(name, each) for name, each in rest.items() if name not in formulas | errors]:
        parts += ["## Others", *others]
    return re.sub(r"\n{3,}", "\n\n", "\n\n".join(parts)).rstrip() + "\n"


if __name__ == "__main__":
    print(page(), end="")
