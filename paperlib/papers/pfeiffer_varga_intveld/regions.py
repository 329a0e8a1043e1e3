"""The member states gathered into regions, with the rest of the world last."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.papers.pfeiffer_varga_intveld import inputs
from paperlib.papers.pfeiffer_varga_intveld.inputs import FLOATS, MEMBERS, PEGS, WORLD

Grouping = Sequence[str] | Mapping[str, Sequence[str]] | None
REST, UNION, EURO = "REU", "EU", "euro"


@dataclass(frozen=True, kw_only=True, eq=False)
class Regions:
    """The EU's regions and their data.

    Attributes:
        weights: (region, member state). Each state's share of its region's GDP.
        data: By region, the columns of `inputs.countries`.
        trade: (exporter, importer) within the EU, in billions of euros. A group of states
            imports from itself what they bought from each other.
        regimes: "euro", "peg" or "float" by region.
    """

    weights: pd.DataFrame
    data: pd.DataFrame
    trade: pd.DataFrame
    regimes: pd.Series

    @property
    def names(self) -> list[str]:
        return list(self.data.index)

    @property
    def shares(self) -> pd.Series:
        """Each region's share of EU GDP."""
        return self.data.gdp / self.data.gdp.sum()

    def parameters(self, world_size: float) -> dict[str, np.ndarray]:
        """The data as the model's vectors and matrices, with the rest of the world added.

        Trade is balanced at the level of imports, so whatever a region does not trade within the
        EU, it trades with the rest of the world. That region has the EU's average shares.
        """
        data, total = self.data, self.data.gdp.sum()
        size = np.append(self.shares, world_size)
        trade = np.pad(self.trade.to_numpy() / total, (0, 1))
        purchases = (data.imports * self.shares).to_numpy()
        trade[-1, :-1] = purchases - trade[:-1, :-1].sum(axis=0)
        trade[:-1, -1] = purchases - trade[:-1, :-1].sum(axis=1)
        if trade.min() < 0:
            raise InputError("a region's trade within the EU exceeds its total imports")
        shares = data.drop(columns=["gdp", "imports"])
        return {
            "size": size,
            "openness": trade.sum(axis=0) / size,
            "origins": (trade / trade.sum(axis=0)).T,
            "markets": trade / size[:, None],
            **{
                f"steady_{name}": np.append(column, column @ self.shares)
                for name, column in shares.items()
            },
        }


def group_members(grouping: Grouping = None) -> Regions:
    """Regions from a list of states, or from named groups of them; by default all 27 apart.

    Any states not named form one more region, "REU". A group has the exchange-rate regime of the
    larger part of its GDP.
    """
    if isinstance(grouping, str):
        raise InputError(f"regions must be a list, such as [{grouping!r}]")
    grouping = MEMBERS if grouping is None else grouping
    groups = dict(grouping) if isinstance(grouping, Mapping) else {c: [c] for c in grouping}
    named = [state for states in groups.values() for state in states]
    require_known(named, MEMBERS, "member state")
    if len(set(named)) < len(named) or not all(groups.values()):
        raise InputError("each region needs a member state, and no state may be in two")
    if reserved := {REST, UNION, EURO, WORLD} & set(groups):
        raise InputError(f"{min(reserved)!r} is a reserved name; call the region something else")
    if rest := [state for state in MEMBERS if state not in named]:
        groups[REST] = rest

    countries = inputs.countries()
    inside = pd.DataFrame(
        [np.isin(MEMBERS, states) for states in groups.values()], list(groups), MEMBERS, dtype=float
    )
    gdp = inside @ countries.gdp
    weights = (inside * countries.gdp).div(gdp, axis=0)
    # A flow is read from the table that divides it by the smaller GDP, which rounds it least.
    sizes = countries.gdp.to_numpy()
    flows = (inputs.imports() * sizes).where(
        sizes[:, None] > sizes, inputs.exports() * sizes[:, None]
    ) / 100
    regimes = ["peg" if c in PEGS else "float" if c in FLOATS else EURO for c in MEMBERS]
    return Regions(
        weights=weights,
        data=(weights @ countries).assign(gdp=gdp),
        trade=inside @ flows @ inside.T,
        regimes=weights.T.groupby(np.array(regimes)).sum().idxmax(),
    )


def currency_areas(regions: Regions, *, all_pegged: bool) -> tuple[tuple[str, str, bool], ...]:
    """For each region, the rest of the world last: its name, its currency, and if it pegs."""
    regimes = regions.regimes
    pegged = (regimes == "peg") | (all_pegged & (regimes == "float"))
    if pegged.any() and not (regimes == EURO).any():
        raise InputError("a region pegs to the euro, but no region uses it")
    rows = [
        (name, EURO if regimes[name] == EURO else name, bool(pegged[name]))
        for name in regions.names
    ]
    return (*rows, (WORLD, WORLD, False))
