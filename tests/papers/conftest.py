import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def shared_innovations():
    """By series, the correlation between two tables' innovations.

    An innovation is the error of a VAR(2) in the changes. A panel's are scaled unit by unit.
    """

    def innovations(table):
        def by_unit(values):
            units = values.index.get_level_values(0) if values.index.nlevels > 1 else None
            return values.groupby(np.zeros(len(values)) if units is None else units)

        changes = by_unit(table).diff()
        rows = pd.concat([by_unit(changes).shift(lag) for lag in range(3)], axis=1).dropna()
        rows -= by_unit(rows).transform("mean")
        now, past = np.hsplit(rows.to_numpy(), [table.shape[1]])
        errors = pd.DataFrame(now - past @ np.linalg.lstsq(past, now)[0], rows.index, table.columns)
        return errors / by_unit(errors).transform("std")

    return lambda one, other: innovations(one).corrwith(innovations(other))
