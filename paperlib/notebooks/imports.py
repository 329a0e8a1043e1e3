"""What a module or a notebook imports and names, read from its code without running it."""

import ast
import hashlib
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

Import = tuple[str, str | None]

# Calls that run code which no `import` statement shows.
_DYNAMIC_CALL = re.compile(
    r"exec|eval|__import__|get_ipython\(\)\.\w+"
    r"|(.*\.)?(import_module|run_module|run_path|spec_from_file_location)"
)
_SHELL_CALL = re.compile(r"os\.(system|popen)|subprocess\.\w+|get_ipython\(\)\.(system|getoutput)")
_PYTHON_USING_PAPERLIB = re.compile(r"(import|from) paperlib|paperlib\.\w")
# IPython's magics whose argument is a setting, a file or more Python.
_READABLE_MAGICS = ("capture", "config", "matplotlib", "prun", "run", "time", "timeit")


class Code(NamedTuple):
    """What matters in a module or a notebook.

    Attributes:
        digest: A hash of its syntax, which no comment, docstring, prose or layout changes.
        imports: Each module that it imports, with the name that it takes, if one.
        texts: Its string constants.
        dynamic: Whether it may run code that `imports` does not list, as `exec` may.
    """

    digest: bytes
    imports: tuple[Import, ...]
    texts: frozenset[str]
    dynamic: bool


class Library:
    """paperlib's modules as they now stand under `root`."""

    def __init__(self, root: Path) -> None:
        self.files = {
            ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): file
            for file in (root / "paperlib").rglob("*.py")
        }
        self._code: dict[Path, Code] = {}

    def code(self, file: Path) -> Code:
        if file not in self._code:
            text = file.read_text(encoding="utf-8-sig")
            # The top package loads its names lazily, from the list in its stub.
            if file == self.files.get("paperlib"):
                stub = file.with_suffix(".pyi").read_text(encoding="utf-8")
                text = stub.replace("from .", "from paperlib.")
            self._code[file] = parsed(text)
        return self._code[file]

    def imported_by(self, code: Code) -> set[Path]:
        """The modules of paperlib that this code imports itself."""
        return set(filter(None, (self._defining_file(*one) for one in code.imports)))

    def reachable(self, start: Iterable[Path]) -> set[Path]:
        """These files, and every module that they import, however indirectly."""
        files = set(start)
        pending = list(files)
        while pending:
            file = pending.pop()
            found = self.imported_by(self.code(file))
            if self.code(file).dynamic:
                # Such as a registry that loads its entries by name.
                found |= {one for one in self.files.values() if one.is_relative_to(file.parent)}
            pending += found - files
            files |= found
        return files

    def _defining_file(self, module: str, name: str | None) -> Path | None:
        """The file behind `from module import name`, past any `__init__` that only passes it on."""
        if submodule := self.files.get(f"{module}.{name}"):
            return submodule
        file = self.files.get(module)
        if file is None or name is None or file.name != "__init__.py":
            return file
        if name == "__version__":
            return None
        for origin, imported in self.code(file).imports:
            if imported == name and origin != module and origin in self.files:
                return self._defining_file(origin, name)
        return file


def local_modules(code: Code, file: Path, roots: Iterable[Path]) -> set[Path]:
    """The files under `roots` that the code of `file` may import. A package counts whole."""
    found: set[Path] = set()
    for module, name in code.imports:
        parts = [part for part in (*module.split("."), name) if part]
        level = len(module) - len(module.lstrip("."))
        if not level and parts[0] == "paperlib":
            continue
        for path in file.parents[level - 1 : level] if level else roots:
            for part in parts:
                path /= part
                with suppress(OSError):
                    if (path / "__init__.py").is_file():
                        found.update(path.rglob("*.py"))
                    elif path.with_suffix(".py").is_file():
                        found.add(path.with_suffix(".py"))
    return found


@cache
def parsed(*cells: str) -> Code:
    """The code of a module, or of a notebook's cells, which may hold magics and shell lines."""
    trees, commands, dynamic, shell = [], [], False, False
    pending = list(cells)
    nodes: list[ast.AST] = []
    while pending:
        source = pending.pop()
        if (tree := _syntax_tree(source)) is None:
            commands.append(source)
            dynamic = True
            continue
        trees.append(ast.dump(tree))
        for node in ast.walk(tree):
            nodes.append(node)
            match node:
                case ast.Call(
                    ast.Attribute(attr="run_line_magic" | "run_cell_magic"),
                    [ast.Constant(str(magic)), *arguments],
                ) if magic in _READABLE_MAGICS:
                    commands += _texts(arguments)
                    pending += _texts(arguments)
                case ast.ImportFrom("subprocess"):
                    shell = True
                case ast.Call(function) if _SHELL_CALL.fullmatch(_dotted(function)):
                    shell = True
                case ast.Call(function) if _DYNAMIC_CALL.fullmatch(_dotted(function)):
                    dynamic = True
    texts = {*_texts(nodes), *commands}
    dynamic |= shell and any(map(_PYTHON_USING_PAPERLIB.search, texts))
    # In a command, any word may be a file or a module.
    words = set(re.findall(r"[\w./~-]+", " ".join(texts if dynamic or shell else commands)))
    modules = [(word, None) for word in words if re.fullmatch(r"(?!paperlib)\w[\w.]{,99}", word)]
    if shell:
        modules.append(("paperlib.__main__", None))
    digest = hashlib.sha256(repr((trees, commands)).encode()).digest()
    return Code(digest, (*_imports(nodes), *modules), frozenset(texts | words), dynamic)


def _syntax_tree(source: str) -> ast.Module | None:
    """Without docstrings, and with magics as the calls that they stand for. None if unreadable."""
    try:
        try:
            tree = ast.parse(source)
        except SyntaxError:
            from IPython.core.inputtransformer2 import TransformerManager

            tree = ast.parse(TransformerManager().transform_cell(source))
    except (ImportError, SyntaxError, ValueError):
        return None
    for node in ast.walk(tree):
        if isinstance(body := getattr(node, "body", None), list):
            body[:] = [statement for statement in body if not _is_docstring(statement)]
    return tree


def _is_docstring(statement: ast.stmt) -> bool:
    match statement:
        case ast.Expr(ast.Constant(str())):
            return True
    return False


def _texts(nodes: Iterable[ast.AST]) -> list[str]:
    return [n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)]


def _dotted(node: ast.expr) -> str:
    """Such as "os.system"."""
    match node:
        case ast.Name(name):
            return name
        case ast.Attribute(owner, name):
            return f"{_dotted(owner)}.{name}"
        case ast.Call(function):
            return f"{_dotted(function)}()"
    return ""


def _imports(nodes: list[ast.AST]) -> Iterator[Import]:
    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            module = "." * node.level + (node.module or "")
            yield from ((module, None if one.name == "*" else one.name) for one in node.names)
        elif isinstance(node, ast.Import):
            for one in node.names:
                if one.name != "paperlib":
                    yield one.name, None
                # `import paperlib.x` binds the top package too.
                if one.name == "paperlib" or (one.name.startswith("paperlib.") and not one.asname):
                    yield from _uses_of_top(one.asname or "paperlib", nodes)


def _uses_of_top(alias: str, nodes: list[ast.AST]) -> Iterator[Import]:
    """`import paperlib` reaches only the names read from it, unless it is passed on whole."""
    uses = {node for node in nodes if isinstance(node, ast.Name) and node.id == alias}
    read = [node for node in nodes if isinstance(node, ast.Attribute) and node.value in uses]
    # Unused here, it may be used by a notebook that takes this code's names, as `%run` does.
    if len(read) < len(uses) or not uses:
        yield "paperlib", None
    yield from (("paperlib", node.attr) for node in read)
