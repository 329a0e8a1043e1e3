"""Running one notebook through papermill."""

import ast
import io
import json
import logging
import os
import re
import subprocess
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError, NotebookError
from paperlib.datasets.sources import data_folder
from paperlib.notebooks.keeping import DESTINATION
from paperlib.notebooks.settings import own_data_files

with warnings.catch_warnings():
    # Inside a kernel it asks for ipywidgets, for a progress bar that we never show.
    warnings.filterwarnings("ignore", "IProgress not found")
    import papermill

KERNELSPEC = {"name": "python3", "display_name": "Python 3", "language": "python"}
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# By default glibc hands each large array back to the system, and faults its pages in again for the
# next, which costs a twentieth of the book's time.
_KEEP_MEMORY = {"MALLOC_MMAP_MAX_": "0", "MALLOC_TRIM_THRESHOLD_": str(2**29)}
_STATELESS_PACKAGES = {"paperlib", "numpy", "pandas", "scipy", "dataclasses", "math", "pathlib"}
# Names of what changes a setting or an object in place, or can reach anything.
_CHANGES_STATE = re.compile(
    r"add|append|clear|discard|extend|fill|insert|pop(item)?|remove|reverse|sort|update"
    r"|seed|set(attr|default|err|_option|_state)|delattr|eval|exec|get_ipython|vars|__\w+__"
)
# We check parameters ourselves; papermill's own check only warns, and at times wrongly.
logging.getLogger("papermill").setLevel(logging.ERROR)


def read_notebook(path: Path, content: bytes | None = None) -> NotebookNode:
    """A notebook in any format that jupytext reads: `.ipynb`, percent-format `.py`, or MyST `.md`.

    `content` stands in for the file's, as when it was read earlier.
    """
    try:
        text = (path.read_bytes() if content is None else content).decode("utf-8-sig")
        notebook = jupytext.read(io.StringIO(text, None), 4, {"extension": path.suffix})
    except Exception as error:  # Each format's parser has errors of its own.
        raise InputError(f"cannot read the notebook {path}: {error}") from error
    notebook.metadata.kernelspec = nbformat.from_dict(KERNELSPEC)
    notebook.metadata.pop("jupytext", None)
    return notebook


def declared_parameters(notebook: NotebookNode) -> list[str]:
    """The names that the cell tagged `parameters` assigns."""
    cells = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", [])]
    if not cells:
        raise InputError(
            "the notebook has no cell tagged 'parameters'; in a .py file, begin one with the "
            'line # %% tags=["parameters"]'
        )
    try:
        nodes = list(ast.walk(ast.parse(cells[0].source)))
    except SyntaxError as error:
        raise InputError(f"the parameters cell is not plain Python: {error.msg}") from error
    return [n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)]


def default_values(notebook: NotebookNode) -> dict[str, Any]:
    """What the `parameters` cell assigns: values where they are literal, else their code."""
    cell = next(cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", []))
    defaults: dict[str, Any] = {}
    for node in ast.parse(cell.source).body:
        if not isinstance(node, ast.Assign | ast.AnnAssign) or node.value is None:
            continue
        value: Any = ast.unparse(node.value)
        with suppress(ValueError, TypeError):
            value = json.loads(json.dumps(ast.literal_eval(node.value)))
        targets = node.targets if isinstance(node, ast.Assign) else [node.target]
        defaults |= {target.id: value for target in targets if isinstance(target, ast.Name)}
    return defaults


def can_share_kernel(notebook: NotebookNode) -> bool:
    """Whether its code shows nothing that could outlast the emptying of its namespace.

    It must import only paperlib and the like, hold no magic, and change nothing in place, since
    the thing changed may be a module's. A local module, or `os`, may hold any state.
    """
    try:
        trees = [ast.parse(cell.source) for cell in notebook.cells if cell.cell_type == "code"]
    except SyntaxError:
        return False
    nodes = [node for tree in trees for node in ast.walk(tree)]
    # `x |= y` changes x in place, which is harmless unless x is another name for something.
    aliases = {(node.asname or node.name) for node in nodes if isinstance(node, ast.alias)}
    for node in nodes:
        match node:
            case ast.Assign(targets, ast.Name() | ast.Attribute() | ast.Subscript()):
                aliases.update(map(ast.unparse, targets))

    def may_leave_state(node: ast.AST) -> bool:
        match node:
            case ast.Import(names):
                return any(one.name.split(".")[0] not in _STATELESS_PACKAGES for one in names)
            case ast.ImportFrom(module):
                return str(module).split(".")[0] not in _STATELESS_PACKAGES
            case ast.Attribute(ctx=context) | ast.Subscript(ctx=context):
                return not isinstance(context, ast.Load)
            case ast.AugAssign(ast.Name(name)):
                return name in aliases
            case ast.Call(ast.Name(name) | ast.Attribute(attr=name)):
                return bool(_CHANGES_STATE.fullmatch(name))
        return False

    return not any(map(may_leave_state, nodes))


def kernel_environment() -> dict[str, str]:
    """What a kernel needs in order to run elsewhere: absolute paths, and one BLAS thread."""
    environment = {**_KEEP_MEMORY, **os.environ, **_ONE_THREAD}
    environment.pop("MPLBACKEND", None)
    if folder := data_folder():
        environment["PAPERLIB_DATA"] = str(folder)
    for name in ("PAPERLIB_CACHE", "PAPERLIB_RESULTS"):
        if environment.get(name):
            environment[name] = str(Path(environment[name]).expanduser().resolve())
    return environment | {name: str(path) for name, path in own_data_files().items()}


@contextmanager
def kernel(folder: Path, environment: Mapping[str, str] | None = None) -> Iterator[KernelManager]:
    """A kernel of this very Python, working in `folder`."""
    with tempfile.TemporaryDirectory() as scratch:
        # Socket files cannot clash as ports can when several kernels start at once.
        sockets = {"transport": "ipc", "ip": f"{scratch}/k"} if os.name == "posix" else {}
        manager = KernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            connection_file=f"{scratch}/connection.json",
            client_class="jupyter_client.asynchronous.AsyncKernelClient",
            **sockets,
        )
        manager.start_kernel(
            cwd=str(folder),
            env=kernel_environment() | dict(environment or {}),
            extra_arguments=["--HistoryManager.enabled=False"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        try:
            yield manager
        finally:
            manager.shutdown_kernel(now=True)


@contextmanager
def failures_of(name: str) -> Iterator[None]:
    """Turn a failing cell or a dead kernel into a `NotebookError` that names the notebook."""
    try:
        yield
    except (papermill.PapermillExecutionError, CellExecutionError) as error:
        trace = str(error) if isinstance(error, CellExecutionError) else "\n".join(error.traceback)
        uncoloured = re.sub(r"\x1b\[[0-9;]*m", "", trace)
        raise NotebookError(f"{name}: {error.ename}: {error.evalue}", uncoloured) from None
    except DeadKernelError as error:
        raise NotebookError(f"{name}: its kernel died, perhaps for want of memory") from error


def run_notebook(
    path: Path,
    manager: KernelManager,
    *,
    parameters: Mapping[str, Any] | None = None,
    keep_to: Path | None = None,
    prologue: str = "",
    epilogue: str = "",
) -> NotebookNode:
    """Run every cell, with no time limit, in an emptied namespace. A failing cell raises.

    What the notebook passes to `keep` goes to the file `keep_to`. `prologue` and `epilogue` are
    code to run first and last.
    """
    notebook = read_notebook(path)
    if parameters:
        require_known(parameters, declared_parameters(notebook), "parameter")
    destination = str(keep_to.resolve()) if keep_to else ""
    prelude = (
        "get_ipython().reset(new_session=False)\n"
        f"__import__('os').environ[{DESTINATION!r}] = {destination!r}\n{prologue}"
    )
    notebook.cells.insert(0, nbformat.v4.new_code_cell(prelude))
    notebook.cells.append(nbformat.v4.new_code_cell(epilogue))
    with failures_of(path.name):
        executed = papermill.execute_notebook(
            nbformat.v4.upgrade(notebook),
            None,
            parameters=dict(parameters or {}),
            progress_bar=False,
            start_timeout=300,
            km=manager,
        )
    del executed.cells[0], executed.cells[-1]
    executed.metadata.pop("papermill", None)
    for cell in executed.cells:
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)
    return executed
