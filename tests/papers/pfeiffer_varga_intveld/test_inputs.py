import numpy as np
import pandas as pd
import pytest

from paperlib.papers.pfeiffer_varga_intveld import inputs


def test_the_two_trade_tables_hold_the_same_flows_to_within_rounding():
    """A cell of C.3 over the same cell of C.2 is the exporter's GDP over the importer's."""
    exports, imports = inputs.exports().to_numpy(), inputs.imports().to_numpy()
    assert not np.diag(exports).any() and not np.diag(imports).any()
    rows, columns = np.nonzero(1 - np.eye(27))
    sold, bought = exports[rows, columns], imports[rows, columns]
    rounding = 0.005 / sold + 0.005 / bought
    design = (np.eye(27)[rows] - np.eye(27)[columns]) / rounding[:, None]
    ratios = np.log(bought / sold) / rounding
    log_gdp = np.linalg.lstsq(design, ratios)[0]
    assert np.abs(design @ log_gdp - ratios).max() < 1.2
    assert np.std(log_gdp - np.log(inputs.countries().gdp)) < 0.03


def test_the_allocations_sum_to_the_regulations_totals():
    euros = pd.read_csv(inputs.calibration_file("allocations"), index_col=0)
    assert euros.recovery_grants.sum() == pytest.approx(337_969, abs=1)
    assert euros.just_transition.sum() == pytest.approx(10_000, abs=5)
    grants = inputs.allocations().grants @ inputs.countries().gdp
    assert grants == pytest.approx(337.969 + 10 + 47.5, abs=0.01)
