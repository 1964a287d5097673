"""Writes docs/python-reference.md from the package's docstrings and signatures.

It reads the source and imports nothing, so it needs no build and no modelling layer.
"""

import ast
import copy
import functools
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

DOCS = Path(__file__).resolve().parent
PACKAGE = DOCS.parent / "apps" / "python" / "denselp"
PAGE = DOCS / "python-reference.md"
INTRODUCTION = """\
# Python reference

This page lists the public names of the package. The [tutorial](tutorial.md) and
[Python](python.md) show them in use. `python3 docs/make_reference.py` makes the page from the
docstrings, so a change belongs there."""

# A docstring's sections that list names, and their tables' headings.
TABLES = {
    "Args": "| argument | meaning |",
    "Attributes": "| field | meaning |",
    "Options": "| option | meaning |",
    "Raises": "| raises | when |",
}
SECTION = re.compile(rf"({'|'.join(TABLES)}|Returns):\n(.*)", re.S)
WIDTH = 100

Definition = ast.FunctionDef | ast.ClassDef


@functools.cache
def parsed(source: Path) -> ast.Module:
    return ast.parse(source.read_text())


def source_of(module: Path) -> Path:
    return module / "__init__.py" if module.is_dir() else module.with_suffix(".py")


def public_modules() -> dict[str, Path]:
    sources = {path.stem: source_of(path) for path in sorted(PACKAGE.glob("[!_]*"))}
    others = {f"denselp.{name}": path for name, path in sources.items() if path.exists()}
    return {"denselp": source_of(PACKAGE)} | others


def exported_names(source: Path) -> list[str]:
    for node in parsed(source).body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
            return list(ast.literal_eval(node.value))
    return []


def definition_of(name: str, source: Path) -> tuple[Definition, Path] | None:
    """Follows relative imports. A constant, a module and a compiled name have none."""
    for node in parsed(source).body:
        if isinstance(node, Definition) and node.name == name:
            return node, source
        if isinstance(node, ast.ImportFrom) and node.level and node.module:
            origin = source_of(source.parents[node.level - 1].joinpath(*node.module.split(".")))
            for alias in node.names:
                if (alias.asname or alias.name) == name and origin.exists():
                    return definition_of(alias.name, origin)
    return None


def fields_of(node: ast.ClassDef) -> list[ast.AnnAssign]:
    return [member for member in node.body if isinstance(member, ast.AnnAssign)]


def methods_of(node: ast.ClassDef) -> list[ast.FunctionDef]:
    return [m for m in node.body if isinstance(m, ast.FunctionDef) and not m.name.startswith("_")]


def types_given_by(node: Definition) -> Iterator[str]:
    """The names in a function's return type, or in the types of a class's fields."""
    hints = [f.annotation for f in fields_of(node)] if isinstance(node, ast.ClassDef) else []
    for hint in [node.returns] if isinstance(node, ast.FunctionDef) else hints:
        yield from (n.id for n in (ast.walk(hint) if hint else []) if isinstance(n, ast.Name))


def entries_of(source: Path) -> list[tuple[Definition, Path]]:
    """Each definition with its file. A class that is only returned follows what returns it."""
    exported = exported_names(source)
    entries: dict[str, tuple[Definition, Path]] = {}

    def add(node: Definition, origin: Path) -> None:
        entries[node.name] = node, origin
        for name in types_given_by(node):
            found = definition_of(name, origin)
            is_new = name not in (*exported, *entries) and not name.startswith("_")
            if found and found[1] == origin and is_new:
                add(*found)

    for found in (definition_of(name, source) for name in exported):
        if found:
            add(*found)
    return list(entries.values())


def parameters_of(node: Definition) -> str | None:
    """Without their types, which the docstrings give in words. None where no call is shown."""
    if isinstance(node, ast.FunctionDef):
        bare = copy.deepcopy(node.args)
        bare.args = [argument for argument in bare.args if argument.arg not in ("self", "cls")]
        for part in ast.walk(bare):
            if isinstance(part, ast.arg):
                part.annotation = None
        return ast.unparse(bare)
    for member in node.body:
        if isinstance(member, ast.FunctionDef) and member.name == "__init__":
            return parameters_of(member)
    fields = fields_of(node)
    inherits = any(ast.unparse(base) != "NamedTuple" for base in node.bases)
    if inherits or not fields or any(isinstance(field.value, ast.Call) for field in fields):
        return None
    return ", ".join(
        "*"
        if ast.unparse(field.annotation) == "KW_ONLY"
        else "=".join(ast.unparse(part) for part in (field.target, field.value) if part)
        for field in fields
    )


def is_called_by_users(node: Definition, origin: Path, exported: list[str]) -> bool:
    """Not so a class whose constructor takes one of the package's private classes."""
    constructors = (m for m in node.body if isinstance(m, ast.FunctionDef) and m.name == "__init__")
    names = {n.id for m in constructors for n in ast.walk(m.args) if isinstance(n, ast.Name)}
    return not any(n == "_native" or definition_of(n, origin) for n in names.difference(exported))


def items_of(section: str) -> list[tuple[str, str]]:
    """Each `name: text` of a section, whose further lines are indented."""
    items = (item.partition(": ") for item in re.split(r"\n(?=\S)", textwrap.dedent(section)))
    return [(names, " ".join(text.split())) for names, _, text in items]


def markdown_of(node: Definition | ast.Module) -> Iterator[str]:
    for paragraph in filter(None, (ast.get_docstring(node) or "").split("\n\n")):
        section = SECTION.fullmatch(paragraph)
        if not section:
            yield paragraph
        elif section[1] == "Returns":
            yield "**Returns:** " + textwrap.dedent(section[2])
        else:
            rows = (
                "| `{}` | {} |".format(names.replace(", ", "`, `"), text.replace("|", r"\|"))
                for names, text in items_of(section[2])
            )
            yield "\n".join([TABLES[section[1]], "|---|---|", *rows])


def heading_of(node: Definition, name: str) -> str:
    """The word keeps the anchors of `Fit` and `fit` apart."""
    return f"class `{name}`" if isinstance(node, ast.ClassDef) else f"`{name}`"


def blocks_of(node: Definition, name: str, shows_call: bool) -> Iterator[str]:
    yield f"### {heading_of(node, name)}"
    parameters = parameters_of(node)
    if shows_call and parameters is not None:
        call = f"{name}({parameters})"
        lines = textwrap.wrap(call, WIDTH, subsequent_indent="    ", break_on_hyphens=False)
        yield "\n".join(["```text", *lines, "```"])
    yield from markdown_of(node)
    for method in methods_of(node) if isinstance(node, ast.ClassDef) else []:
        if not ast.get_docstring(method):
            continue  # as one that only another library calls
        is_property = any("property" in ast.unparse(d) for d in method.decorator_list)
        arguments = "" if is_property else f"({parameters_of(method)})"
        first, *rest = markdown_of(method)
        yield f"**`{node.name}.{method.name}{arguments}`**: {first}"
        yield from rest


def link_to(heading: str, text: str) -> str:
    anchor = re.sub(r"[.`]", "", heading).replace(" ", "-").lower()
    return f"[`{text}`](#{anchor})"


def page() -> str:
    contents, blocks = ["| module | names |", "|---|---|"], []
    for module, source in public_modules().items():
        blocks += [f"## `{module}`", *markdown_of(parsed(source))]
        links, exported = [], exported_names(source)
        for node, origin in entries_of(source):
            if node.name not in exported:
                blocks += blocks_of(node, node.name, shows_call=False)
                continue
            name = f"{module}.{node.name}"
            blocks += blocks_of(node, name, is_called_by_users(node, origin, exported))
            links.append(link_to(heading_of(node, name), node.name))
        contents.append(f"| {link_to(module, module)} | {', '.join(links)} |")
    return "\n\n".join([INTRODUCTION, "\n".join(contents), *blocks]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page())
