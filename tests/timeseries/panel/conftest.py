import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def panel():
    """Five units with levels of their own, over up to 40 years, with late starts and holes."""
    rng = np.random.default_rng(0)
    units, years = np.divmod(np.arange(200), 40)
    g, other, debt = rng.standard_normal((3, 200))
    data = pd.DataFrame({"unit": [f"u{unit}" for unit in units], "year": 1800 + years})
    data = data.assign(g=g + units, y=g + other - 2 * units, debt=60 + 20 * debt)
    return data[(years >= 2 * units) & (rng.random(200) > 0.03)].reset_index(drop=True)
