# %% [markdown]
# # One calibration of the model, at the paper's estimates and at our own

# %% tags=["parameters"]
reading = "printed"
row = "baseline"
changes = {}
data_file = ""  # Your own series; by default those that PAPERLIB_GERMAN_DATA names, if any.
reconstruction = "interpolated"  # Or "imputed", which the book uses, or "weather alone".
sized_at = None  # Keep the percent shock that suits this share of public investment in GDP.

# %%
from paperlib.notebooks import Page, keep
from paperlib.papers.clemens_michelsen_rieth import dsge, svar
from paperlib.papers.clemens_michelsen_rieth.dsge.estimation import identification_problems
from paperlib.papers.clemens_michelsen_rieth.dsge.experiments import between_readings

page = Page("clemens_michelsen_rieth")
p = dsge.parameters(reading, estimates=row, **changes)

data, completing = svar.book_data(page, data_file, reconstruction=reconstruction)
evidence = page.once(svar.estimate, data, horizon=19, draws=1000, warn=False, **completing)
fit = page.once(dsge.estimate, evidence, p, sized_at=sized_at, starts=page.pick(full=12, quick=3))

keep(
    row=row,
    responses=dsge.responses(p),
    readings=between_readings(p),
    fit=fit,
    doubts=identification_problems(evidence, p, fit["estimates"]),
)
