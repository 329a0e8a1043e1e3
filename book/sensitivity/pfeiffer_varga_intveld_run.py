# %% [markdown]
# # One variant of NextGenerationEU

# %% tags=["parameters"]
reading = "guesses"  # a name in READINGS; the book uses "baseline"
years = 6
public_elasticity = 0.12
labour_elasticity = 0.2
bound_quarters = 6
all_pegged = False
repayment = "lump_sum_tax"  # or "labour_tax"
spenders = [None]  # a run for each: one country's plan alone, or None for all plans
german_investment = None  # Germany's usual share of GDP; if given, the model has three regions

# %%
from dataclasses import replace

from paperlib.core.checks import require_known
from paperlib.notebooks import Page, keep
from paperlib.papers.pfeiffer_varga_intveld import READINGS, programme
from paperlib.papers.pfeiffer_varga_intveld.leads import FIVE_REGIONS

page = Page("pfeiffer_varga_intveld")
require_known([reading], READINGS, "reading")
parameters = replace(
    READINGS[reading],
    public_elasticity=public_elasticity,
    labour_elasticity=labour_elasticity,
    bound_quarters=bound_quarters,
    all_pegged=all_pegged,
)
options = {"regions": page.pick(full=None, quick=FIVE_REGIONS)}
if german_investment is not None:
    options = {"regions": ["DE"], "usual_investment": {"DE": german_investment}}
results = {
    only or "all": programme(parameters, years=years, only=only, repayment=repayment, **options)
    for only in spenders
}
keep(**results)
