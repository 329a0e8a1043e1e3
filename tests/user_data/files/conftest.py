import pytest

from paperlib.user_data.files.sheets import read_sheets


@pytest.fixture
def saved(tmp_path):
    """Writes bytes or text under a name that says nothing true of their kind."""

    def save(content):
        path = tmp_path / "data.xls"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def sheets(saved):
    return lambda content, encoding=None, names=(): read_sheets(
        saved(content), encoding=encoding, names=names
    )
