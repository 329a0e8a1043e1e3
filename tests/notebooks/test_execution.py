from pathlib import Path

import nbformat
import pytest

from paperlib import InputError
from paperlib.notebooks.execution import can_share_kernel, read_notebook


def test_the_books_scenarios_share_their_kernels():
    notebooks = list((Path(__file__).parents[2] / "book" / "sensitivity").glob("*_run.py"))
    assert notebooks
    assert not [path.name for path in notebooks if not can_share_kernel(read_notebook(path))]


@pytest.mark.parametrize(
    "code",
    [
        "import helper",
        "from os import chdir",
        "from . import helper",
        "%cd data",
        "import numpy as np\nnp.random.seed(seed)",
        "svar.LAGS = lags",
        "svar.BASELINE['lags'] = lags",
        "svar.BASELINE.update(choices)",
        "from paperlib.svar import BASELINE\nBASELINE |= choices",
        "settings = svar.BASELINE\nsettings |= choices",
        "setattr(svar, name, value)",
    ],
)
def test_code_that_may_leave_state_behind_gets_a_kernel_of_its_own(code):
    assert not can_share_kernel(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]))


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.ipynb", b""), ("a.ipynb", b"[]"), ("a.py", b"\xff"), ("a.docx", b"text")],
)
def test_a_file_that_is_no_notebook_is_refused_by_name(name, content):
    with pytest.raises(InputError, match=f"cannot read the notebook {name}"):
        read_notebook(Path(name), content)
