"""Each stage of the reader imports only earlier ones."""

import pkgutil

from tests.test_layout import PACKAGE, imports

READER = PACKAGE / "user_data"
MAY_IMPORT = {
    "cells": set(),
    "notation": {"cells"},
    "files": {"cells", "notation"},
    "tables": {"cells", "notation", "files"},
    "series": {"cells", "notation", "tables"},
    "definitions": {"cells", "notation", "series"},
    "sample": {"cells", "notation", "series"},
    "window": {"cells", "notation", "series", "sample"},
}


def test_the_stages_import_one_way():
    assert {module.name for module in pkgutil.iter_modules([str(READER)])} == {
        *MAY_IMPORT,
        "reader",
    }
    for stage, earlier in MAY_IMPORT.items():
        files = [*READER.glob(f"{stage}.py"), *READER.glob(f"{stage}/**/*.py")]
        used = {name[1] for file in files for name in imports(file) if name[0] == "user_data"}
        assert used <= {stage, *earlier}, stage
