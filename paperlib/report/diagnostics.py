"""A result's diagnostics, in words."""

from collections.abc import Iterator, Mapping
from typing import Any

from paperlib.report.export import Results, by_state
from paperlib.responses.storage import wording_of

_GOOD_RHAT = 1.05


def describe(results: Results) -> list[str]:
    """Lines on the data, the model, its units, the instrument, convergence and stability."""
    states = by_state(results)
    first = next(iter(states.values()))
    record = first.diagnostics
    doubts = record.get("warnings", ())
    # A warning may open with the words of a note, and then stands for it.
    notes = [one for one in record.get("notes", ()) if not any(d.startswith(one) for d in doubts)]
    lines = [f"note: {note}" for note in notes]
    lines += [f"defined: {text}" for text in record.get("define", ())]
    lines += _model(record, first.shock)
    for at, result in states.items():
        if (share := result.diagnostics.get("explosive_share")) is not None:
            state = "" if at is None else f" at {at:g}"
            lines.append(f"stability{state}: {share:.0%} of draws are explosive; all are kept")
    return lines + [f"warning: {text}" for text in doubts]


def _model(record: Mapping[str, Any], shock: str) -> Iterator[str]:
    if words := wording_of(record):
        scale = "" if "spending" in record else f", of {words['shock_size']}"
        yield f"model: {words['title']}, lags {record.get('lags')}; shock: {shock}{scale}"
    if {"first", "last", "observations"} <= set(record):
        units = f"; {record['units']} units, {record['rows']} rows" if "units" in record else ""
        dates = " to ".join(record[end].removesuffix(" 00:00:00") for end in ("first", "last"))
        yield f"sample: {dates}, {record['observations']} observations after lags{units}"
    for key, label in (("omit", "omitted"), ("exogenous", "exogenous")):
        if record.get(key):
            yield f"{label}: {', '.join(record[key])}"
    if "units" in words:
        yield f"units: {words['units']}"
    if bands := words.get("bands"):
        yield f"bands: {bands}"
    elif record.get("draws") and "seed" in record:
        kind = f"{record['bootstrap']} bootstrap" if "bootstrap" in record else "posterior"
        chains = f" in each of {record['chains']} chains" if record.get("chains", 1) > 1 else ""
        yield f"bands: {record['draws']:,} {kind} draws{chains}, seed {record['seed']}"
    if "F" in record:
        yield f"first-stage F: {record['F']:.1f} (robust {record['robust F']:.1f})"
    elif isinstance(strengths := record.get("HAC F"), list):
        lowest = min(strengths)
        impact = "exact" if strengths[0] > 1e9 else f"{strengths[0]:.1f}"
        yield f"first-stage F (HAC): {impact} on impact" + (
            f", lowest {lowest:.1f} at horizon {strengths.index(lowest)}" * (lowest < strengths[0])
        )
    yield from words.get("remarks", ())
    if rhat := record.get("max_split_rhat"):
        yield (
            f"convergence: largest split R-hat {rhat:.3f}, smallest effective sample size "
            f"{record['min_effective_sample_size']:,.0f}"
        )
        if not rhat < _GOOD_RHAT:
            yield "warning: the chains may not have converged; use more draws"
    if root := record.get("largest_root"):
        yield f"stability: largest root {root:.3f}, {'stable' if root < 1 else 'not stable'}"
        if root >= 1:
            yield "warning: the VAR is explosive, so responses at long horizons are unreliable"
