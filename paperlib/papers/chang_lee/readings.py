"""The choices that the paper's text leaves open or contradicts, and the ladder through them."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal, get_args

from paperlib.core.checks import require_count, require_known
from paperlib.papers.chang_lee.economy import Economy
from paperlib.papers.chang_lee.experiment import Discounting, Experiment
from paperlib.papers.chang_lee.parameters import Grid, Parameters
from paperlib.papers.chang_lee.representative import RepresentativeEconomy
from paperlib.report.ladder import Step
from paperlib.responses import Responses

CapitalRatio = Literal["K/(K+N)", "K/N"]
Switching = Literal["firm_shares", "printed"]
MarginPrices = Literal["general", "cleared"]
OneFirmProductivity = Literal["mean", "one"]

# The columns of Table 7: λ for the heterogeneous firms, and ζ for the representative one.
ELASTICITIES = {"high": 3.0, "low": 0.5}
EXPONENTS = {"rep_high": 0.2436, "rep": 0.2708, "rep_low": 0.2832}
_TAX_RATES = {"lowtax": 0.18, "hightax": 0.36}
_MARGINS = ("extensive", "intensive", "neither")
_PRINTED_POOR_TO_GOOD = 0.1
_HETEROGENEOUS = ("ge", *ELASTICITIES, *_MARGINS, *_TAX_RATES, "equal", "t2b")
CASES = (*_HETEROGENEOUS, "pe", "high_pe", "low_pe", "t2b_pe", *EXPONENTS)


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One interpretation of the paper, where its text is silent or disagrees with its numbers.

    The defaults are `BASELINE`, which the book scores. `LADDER` lists the steps that lead to it
    from the literal text.

    Attributes:
        capital_ratio: What Tables 3 and 5 call the private-to-infrastructure capital ratio:
            "K/(K+N)" or "K/N".
        time_to_build: The heterogeneous firms' wait for new infrastructure, in years. The
            representative firm always waits the printed year.
        discounting: "uncompounded", "present_value" or "none"; see `multipliers`.
        tax_years: For how many years the corporate tax of Table E.2 stays changed.
        margin_prices: Whether Table 9 keeps the baseline's prices ("general"), or clears the
            markets afresh ("cleared").
        one_firm_productivity: The representative firm's A: the regions' "mean", or "one".
        switching: Whether the Poor region keeps Table 2's share of the firms ("firm_shares"), or
            each of its firms stays with the "printed" chance of 0.90 a year.
        productivity_points: The number of states in Tauchen's grid.

    Examples:
        >>> from paperlib.papers import chang_lee as cl
        >>> for switching in ("printed", "firm_shares"):
        ...     print(f"{1 - cl.Reading(switching=switching).parameters.poor_to_good:.3f}")
        0.900
        0.904
    """

    capital_ratio: CapitalRatio = "K/(K+N)"
    time_to_build: int = 0
    discounting: Discounting = "uncompounded"
    tax_years: int = 2
    margin_prices: MarginPrices = "general"
    one_firm_productivity: OneFirmProductivity = "mean"
    switching: Switching = "firm_shares"
    productivity_points: int = 11

    def __post_init__(self) -> None:
        for name, kind in {
            "capital_ratio": CapitalRatio,
            "discounting": Discounting,
            "margin_prices": MarginPrices,
            "one_firm_productivity": OneFirmProductivity,
            "switching": Switching,
        }.items():
            require_known([getattr(self, name)], get_args(kind), name)
        require_count(self.time_to_build, "time_to_build", minimum=0)
        require_count(self.tax_years, "tax_years")
        require_count(self.productivity_points, "productivity_points")

    @property
    def parameters(self) -> Parameters:
        """The paper's parameters, with this reading's moves between the regions."""
        p = Parameters()
        if self.switching == "firm_shares":
            return p
        share = _PRINTED_POOR_TO_GOOD / (_PRINTED_POOR_TO_GOOD + p.good_to_poor)
        return replace(p, good_firm_share=share)

    @property
    def grid(self) -> Grid:
        """The grid to pass to `Economy`, `investment_programme` and the like."""
        return Grid(productivity_points=self.productivity_points)

    @property
    def for_estimation(self) -> "Reading":
        """This reading with only the choices that affect the estimation; the rest are defaults."""
        return Reading(
            capital_ratio=self.capital_ratio,
            switching=self.switching,
            productivity_points=self.productivity_points,
        )

    def economy(self, **changes: Any) -> Economy:
        """The heterogeneous-firm economy under this reading.

        Args:
            **changes: New values for fields of `Parameters`.

        Returns:
            An `Economy` on this reading's grid. Equal calls share one.
        """
        return _economy(replace(self.parameters, **changes), self.grid)

    def one_firm(self, public_elasticity: float) -> RepresentativeEconomy:
        """The representative-firm economy of Appendix I under this reading.

        Args:
            public_elasticity: ζ, the elasticity of output to infrastructure.

        Returns:
            A `RepresentativeEconomy`, whose paths are solved over 60 years.
        """
        p = self.parameters
        level = p.mean_productivity if self.one_firm_productivity == "mean" else 1.0
        return RepresentativeEconomy(
            p, public_elasticity=public_elasticity, productivity=level, periods=60
        )

    def respond(self, case: str, **changes: Any) -> Responses:
        """The path behind one column of the paper's tables.

        Args:
            case: Its name in the scorecard's ids. Table 7 has the baseline "ge", "high" (λ = 3) and
                "low" (λ = 0.5); those at fixed prices, "pe", "high_pe" and "low_pe"; and the
                representative firm's "rep", "rep_high" and "rep_low". Table 9 has "extensive",
                "intensive" and "neither". Table 10 has "equal" spending in the two regions.
                Table E.2 has "lowtax" and "hightax". Table H.4 has "t2b" and "t2b_pe", with one
                more year to build.
            **changes: New values for fields of `Parameters`. The representative firm takes none.

        Returns:
            The responses to spending 1% of output for one year; see `Economy.respond`.
        """
        require_known([case], CASES, "case")
        if case in EXPONENTS:
            require_known(changes, (), "change to the representative firm")
            return self.one_firm(EXPONENTS[case]).respond(Experiment(time_to_build=1))
        name = case.removesuffix("_pe")
        if name in ELASTICITIES:
            changes = {"elasticity": ELASTICITIES[name], **changes}
        experiment = Experiment(
            time_to_build=self.time_to_build + (name == "t2b"),
            corporate_tax=[_TAX_RATES[name]] * self.tax_years if name in _TAX_RATES else (),
            poor_share=0.5 if name == "equal" else None,
        )
        margins = name if name in _MARGINS else "both"
        clearing = self.margin_prices if name in _MARGINS else "general"
        prices = "partial" if case.endswith("pe") else clearing
        return _path(self.economy(**changes), experiment, prices, margins)


@lru_cache(maxsize=8)
def _economy(parameters: Parameters, grid: Grid) -> Economy:
    return Economy(parameters, grid=grid)


@lru_cache(maxsize=32)
def _path(economy: Economy, experiment: Experiment, prices: Any, margins: Any) -> Responses:
    """Most steps of the ladder leave most paths as they were."""
    return economy.respond(experiment, prices=prices, margins=margins)


BASELINE = Reading()

LADDER = (
    Step(
        "The plain reading",
        {
            "capital_ratio": "K/N",
            "time_to_build": 1,
            "discounting": "present_value",
            "tax_years": 1,
            "margin_prices": "cleared",
            "one_firm_productivity": "one",
            "switching": "printed",
            "productivity_points": 7,
        },
        ground="What the text says, and the simplest choice where it is silent",
    ),
    Step("The capital ratio is K/(K+N)", {"capital_ratio": "K/(K+N)"}, ground=None, tried=2),
    Step(
        "Infrastructure is usable at once",
        {"time_to_build": 0},
        ground="The paper's Figure 1 shows public capital rising in the year of the spending",
        tried=2,
    ),
    Step("Discounting is not compounded", {"discounting": "uncompounded"}, ground=None, tried=4),
    Step(
        "The tax change lasts two years",
        {"tax_years": 2},
        ground="The authors' revision of 2025 says so, though we picked it by fit",
        tried=4,
        fitted=("cl.lowtax.output",),
    ),
    Step("Table 9 keeps the baseline's prices", {"margin_prices": "general"}, ground=None, tried=2),
    Step(
        "The one firm has mean productivity",
        {"one_firm_productivity": "mean"},
        ground="Footnote 27 gives the representative firm the baseline's parameter levels",
        tried=5,
    ),
    Step(
        "Regions keep their shares of firms",
        {"switching": "firm_shares"},
        ground="The revision says that the chances of moving come from the numbers of firms",
        tried=3,
    ),
    Step(
        "Eleven productivity points",
        {"productivity_points": 11},
        ground="Lee's own code for lumpy investment has eleven, for the same process",
        tried=8,
    ),
)
