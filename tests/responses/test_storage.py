import json
import zipfile

import numpy as np
import pytest

from paperlib import (
    DataError,
    InputError,
    load_responses,
    save_responses,
)


def test_saved_responses_come_back_whole(posterior, tmp_path):
    save_responses(posterior, tmp_path / "r.zip")
    loaded = load_responses(tmp_path / "r.zip")
    np.testing.assert_array_equal(loaded.draws, posterior.draws)
    assert (loaded.variables, loaded.units, loaded.diagnostics) == (
        ("g", "y"),
        {"y": "%"},
        {"lags": 2},
    )


def test_a_failed_save_keeps_the_old_file(posterior, tmp_path):
    path = tmp_path / "r.zip"
    save_responses(posterior, path)
    with pytest.raises((TypeError, InputError), match="diagnostics must be"):
        save_responses(posterior.labelled(diagnostics={"bad": object()}), path)
    assert list(tmp_path.iterdir()) == [path]
    assert load_responses(path).diagnostics == {"lags": 2}


def test_a_later_format_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "r.zip", "w") as archive:
        archive.writestr(
            "meta.json", json.dumps({"format": "paperlib.responses", "format_version": 99})
        )
    with pytest.raises(DataError, match="upgrade paperlib"):
        load_responses(tmp_path / "r.zip")
