import gzip
import zipfile

import numpy as np
import pandas as pd
import pytest

from paperlib.core.errors import DataError, InputError
from paperlib.datasets.ameco import pinned_ameco, pinned_files, read_ameco

GDP = "1.1.0.0.OVGD"
BULK = (
    "CODE;COUNTRY;SUB-CHAPTER;TITLE;UNIT;1990;1991;1992;\r\n"
    'DEU.1.1.0.0.OVGD;Germany ("linked");01 GDP;GDP, real ;Mrd EURO-DEM;NA;2.5;3   \r\n'
    "TUR.1.1.0.0.OVGD;Türkiye;01 GDP;GDP, real ;Mrd TRY;1;-2;NA;\r\n"
    "D_W.1.0.0.0.UVGD;West Germany;01 GDP;GDP ;Mrd EURO-DEM;7;8;NA\r\n\r\n"
)
EXPECTED = pd.DataFrame(
    [[np.nan, 1], [2.5, -2], [3, np.nan]],
    pd.Index([1990, 1991, 1992], name="year"),
    pd.Index(["DEU", "TUR"], name="country"),
)


def write(path, content=BULK):
    path.write_bytes(content.encode("latin-1") if isinstance(content, str) else content)
    return path


def archive(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return path


@pytest.mark.parametrize(
    "content",
    [
        BULK,
        BULK.encode("utf-8-sig"),
        BULK.encode("utf-16"),
        gzip.compress(BULK.encode("latin-1")),
        BULK.replace("\r\n", "\n").replace(";", "\t"),
        BULK.replace("GDP, real ", '"GDP, real"').replace(";", ",").replace("NA", ""),
    ],
    ids=["latin-1", "utf-8", "utf-16", "gzip", "tabs", "commas"],
)
def test_every_form_of_a_loose_file_reads_alike(tmp_path, content):
    ameco = read_ameco(write(tmp_path / "any name", content))
    pd.testing.assert_frame_equal(ameco.series(GDP), EXPECTED)
    assert ameco.catalogue().iloc[0].tolist() == [GDP, "DEU", "GDP, real", "Mrd EURO-DEM"]


def test_archives_nested_archives_and_folders(tmp_path):
    inner = archive(
        tmp_path / "ameco0.zip",
        {"a/ameco6.txt": BULK, "__MACOSX/._AMECO6.TXT": "\0", "readme.txt": "hello"},
    )
    outer = archive(tmp_path / "autumn2011.zip", {"ameco0.zip": inner.read_bytes()})
    for source in (inner, str(outer), tmp_path, [inner, outer]):
        pd.testing.assert_frame_equal(read_ameco(source).series(GDP), EXPECTED)


def test_other_chapters_are_skipped_unread(tmp_path):
    write(tmp_path / "AMECO6.TXT")
    write(tmp_path / "AMECO16.TXT", "broken")
    assert GDP in read_ameco(tmp_path, chapters=[6])
    with pytest.raises(DataError, match=r"no AMECO series of chapters \[2\]"):
        read_ameco(tmp_path, chapters=[2])


def test_mixed_vintages_are_refused(tmp_path):
    write(tmp_path / "old_AMECO6.TXT")
    write(tmp_path / "new_AMECO6.TXT", BULK.replace("2.5", "2.6"))
    with pytest.raises(DataError, match="one vintage at a time"):
        read_ameco(tmp_path)


def test_countries_and_codes_are_checked(tmp_path):
    ameco = read_ameco(write(tmp_path / "AMECO6.TXT"))
    assert ameco.series(GDP, ["D_W", "DEU"]).count().to_dict() == {"D_W": 0, "DEU": 2}
    with pytest.raises(InputError, match="did you mean 'DEU'"):
        ameco.series(GDP, ["DE"])
    with pytest.raises(InputError, match=f"did you mean '{GDP}'"):
        ameco.series("1.1.0.0.OVDG")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "not an AMECO bulk file"),
        ("year,gdp\n1990,1\n", "not an AMECO bulk file"),
        (BULK[:-14], "line 4"),
        (BULK.replace("01 GDP", "01;GDP"), "line 2"),
        (BULK.replace("TUR.1.1.0.0.", ""), "line 3.*not a key"),
        (BULK.replace("1992", "1991"), "years.*repeat"),
        (BULK.replace("2.5", "2,5"), "OVGD in 1991 is '2,5'"),
        (gzip.compress(BULK.encode())[:-20], "cannot be unpacked"),
        (b"PK\x03\x04 cut short", "cannot be unpacked"),
    ],
)
def test_damage_is_named(tmp_path, content, message):
    with pytest.raises(DataError, match=message):
        read_ameco(write(tmp_path / "AMECO6.TXT", content)).series(GDP)


def test_what_is_absent_is_named(tmp_path):
    with pytest.raises(DataError, match="no file or folder"):
        read_ameco(tmp_path / "absent")
    with pytest.raises(InputError, match="chapter 13 of AMECO 2023 is not pinned"):
        pinned_files("2023", [13])


@pytest.mark.parametrize("vintage", ["2018autumn", "2023"])
def test_pinned_vintages_obey_an_identity(need_sources, vintage):
    need_sources(*pinned_files(vintage, [6]))
    ameco = pinned_ameco(vintage, [6])
    nominal, real, deflator = (
        ameco.series(code, ["FRA", "ITA"]) for code in ("1.0.0.0.UVGD", GDP, "3.1.0.0.PVGD")
    )
    np.testing.assert_allclose(100 * nominal / real, deflator, rtol=1e-4, equal_nan=False)
