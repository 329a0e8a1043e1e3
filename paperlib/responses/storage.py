"""Responses on disk: a zip archive of `meta.json` and NumPy `.npy` arrays, with no pickles."""

import json
import os
import zipfile
from collections.abc import Mapping
from typing import Any

import numpy as np

from paperlib import __version__
from paperlib.core.errors import DataError
from paperlib.core.files import replacing
from paperlib.responses.result import ARRAYS, Responses

FORMAT = "paperlib.responses"
FORMAT_VERSION = 2
_LABELS = ("variables", "bands", "shock", "period", "units", "diagnostics")
# Release 0.1.0 saved a method's name without its words. These were its five: never add to them.
_FIRST_RELEASE_WORDING = {
    "cholesky": {"title": "Recursive VAR"},
    "proxy": {"title": "Proxy SVAR"},
    "bvar": {"title": "Bayesian VAR"},
    "lp": {
        "title": "Local projections",
        "shock_size": "one unit",
        "bands": "normal, from Newey-West errors with h + 1 lags",
    },
    "panel": {"title": "Bayesian panel VAR"},
}


def save_responses(responses: Responses, path: str | os.PathLike[str]) -> None:
    """Write responses to a file, with their draws and labels. A failure leaves the old file.

    Args:
        responses: The result of any estimator or model.
        path: Where to write, such as "result.npz". `np.load` can open the file too.

    Examples:
        >>> import paperlib as pl
        >>> pl.save_responses(pl.Responses(variables=("y",), estimate=[[1.0], [0.5]]), "result.npz")
    """
    meta = {"format": FORMAT, "format_version": FORMAT_VERSION, "paperlib_version": __version__}
    meta |= {label: getattr(responses, label) for label in _LABELS}
    with replacing(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        archive.writestr("meta.json", json.dumps(meta, indent=1, default=_plain))
        for name in ARRAYS:
            if (values := getattr(responses, name)) is not None:
                with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                    np.save(member, values, allow_pickle=False)


def load_responses(path: str | os.PathLike[str]) -> Responses:
    """Read responses that `save_responses` or `--save` wrote, in this release or an earlier one.

    Args:
        path: The file.

    Returns:
        The responses as they were saved.

    Raises:
        DataError: If the file is of another kind, or comes from a later format.

    Examples:
        >>> import paperlib as pl
        >>> pl.save_responses(pl.Responses(variables=("y",), estimate=[[1.0], [0.5]]), "result.npz")
        >>> pl.load_responses("result.npz")["y"].tolist()
        [1.0, 0.5]
    """
    try:
        with zipfile.ZipFile(path) as archive:
            meta = json.loads(archive.read("meta.json"))
            if meta["format"] != FORMAT:
                raise ValueError(f"its format is {meta['format']!r}")
            if meta["format_version"] > FORMAT_VERSION:
                raise DataError(
                    f"{path} has format version {meta['format_version']}, and this paperlib "
                    f"reads up to {FORMAT_VERSION}: upgrade paperlib"
                )
            arrays = {
                name: np.load(archive.open(f"{name}.npy"), allow_pickle=False)
                for name in ARRAYS
                if f"{name}.npy" in archive.namelist()
            }
        return Responses(**arrays, **{label: meta[label] for label in _LABELS})
    except (zipfile.BadZipFile, EOFError, KeyError, TypeError, ValueError) as error:
        raise DataError(f"{path} is not a file of saved responses: {error}") from error


def wording_of(diagnostics: Mapping[str, Any]) -> Mapping[str, Any]:
    """The words for a result's method: "title", "shock_size", and perhaps "bands" and "remarks".

    A result that release 0.1.0 stored, in any format, gets the words that it had then. One that no
    `--method` made has none.
    """
    if "wording" in diagnostics:
        return diagnostics["wording"]
    words = _FIRST_RELEASE_WORDING.get(str(diagnostics.get("method")))
    if words is None:
        return {}
    remarks = []
    if "own_lag" in (prior := diagnostics.get("prior", {})):
        walks = ", ".join(name for name, mean in prior["own_lag"].items() if mean)
        remarks = [
            f"prior: Minnesota, tightness {prior['tightness']:.3g} (posterior mode); "
            f"centred on a random walk for {walks or 'no variable'}",
            "convergence: the draws are independent, so there is no chain to converge",
        ]
    return {"shock_size": "one standard deviation", "remarks": remarks, **words}


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise TypeError(
        f"diagnostics must be numbers, text, lists or dicts, not {type(value).__name__}"
    )
