"""The committed inputs: trade, national accounts and the programme's allocations."""

from pathlib import Path

import pandas as pd

from paperlib.core.files import bundled

PAPER = "pfeiffer_varga_intveld"
MEMBERS = (
    *("BE", "BG", "CZ", "DK", "DE", "EE", "IE", "EL", "ES", "FR", "HR", "IT", "CY", "LV"),
    *("LT", "LU", "HU", "MT", "NL", "AT", "PL", "PT", "RO", "SI", "SK", "FI", "SE"),
)
# Exchange-rate regimes in 2021 (Appendix H). All other members use the euro.
PEGS = ("BG", "DK", "HR")
FLOATS = ("CZ", "HU", "PL", "RO", "SE")
WORLD = "RoW"
# Millions of euros: the whole of REACT-EU, and its first tranche.
_REACT_EU, _FIRST_TRANCHE = 47_500, 37_500


def calibration_file(name: str) -> Path:
    return bundled("calibration", PAPER, f"{name}.csv")


def countries() -> pd.DataFrame:
    """Sizes, shares and tax rates by member state; see `national_accounts`."""
    return pd.read_csv(calibration_file("countries"), index_col=0)


def exports() -> pd.DataFrame:
    """Table C.2: from the row to the column, in percent of the exporter's GDP."""
    return pd.read_csv(calibration_file("exports"), index_col=0).rename_axis(columns="importer")


def imports() -> pd.DataFrame:
    """Table C.3: from the row to the column, in percent of the importer's GDP."""
    return pd.read_csv(calibration_file("imports"), index_col=0).rename_axis(columns="importer")


def allocations() -> pd.DataFrame:
    """Grants and loans by member state, as fractions of its 2019 GDP.

    REACT-EU is known for seven countries' first tranche. The others share the rest of that tranche
    as they do the recovery grants, and the second tranche is split like the first.
    """
    euros = pd.read_csv(calibration_file("allocations"), index_col=0)
    known = euros.react_eu_first_tranche
    key = euros.recovery_grants[known.isna()]
    react = known.fillna((_FIRST_TRANCHE - known.sum()) * key / key.sum())
    grants = euros.recovery_grants + euros.just_transition + react * _REACT_EU / _FIRST_TRANCHE
    return pd.DataFrame({"grants": grants, "loans": euros.loans}).div(
        1000 * countries().gdp, axis=0
    )
