import pandas as pd
import pytest

from paperlib.papers.pfeiffer_varga_intveld import inputs
from paperlib.papers.pfeiffer_varga_intveld.national_accounts import country_shares


def test_the_committed_shares_are_amecos(need_sources):
    chapters = [f"ameco_2023_AMECO{n}.TXT" for n in (1, 2, 3, 6, 7, 9, 18)]
    need_sources(*chapters, "ameco_2019spring_AMECO16.TXT.gz")
    pd.testing.assert_frame_equal(country_shares(), inputs.countries())
    assert pytest.approx(0.022, abs=0.0005) == inputs.countries().public_investment.DE
