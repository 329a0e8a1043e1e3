"""The release promise: whatever `public_api.txt` lists keeps working.

After adding a name, an optional parameter or a flag, run `python tests/test_public_api.py`. It
renews the listing, and refuses if anything in it was lost.
"""

import argparse
import dataclasses
import dis
import importlib
import inspect
import pkgutil
import sys
import typing
from contextlib import suppress
from pathlib import Path
from unittest import mock

import pytest

import paperlib.papers
from paperlib.cli.arguments import parse
from paperlib.estimation.registry import OPTIONS, variants

LISTING = Path(__file__).with_name("public_api.txt")
HEADER = """\
# What paperlib promises to keep. `python tests/test_public_api.py` renews this file.
# Under each name are its parameters, in order: `name = default | allowed values`.
"""
# Users never call these themselves, so their constructors are no part of the promise.
RESULTS = {
    *("Ameco", "ConfidenceSets", "Estimate", "FirstStage", "LinearSolution", "Match"),
    *("MomentPosterior", "PanelVAR", "Shock", "SolvedPaths", "StationaryState", "SteadyState"),
    *("Moves", "Sweep", "VAR"),
}
# Members that only the library's own modules use.
MACHINERY = {
    "Experiment": "policy",
    "FirstStage": "summary warn_if_weak",
    "LinearSolution": "blocks contemporaneous forcing jacobian_entries on_exogenous on_news "
    "on_states path",
    "MinnesotaPrior": "dummy_observations mean scales variances",
    "Model": "system",
    "MomentProblem": "coordinates copy in_logs jacobian limits parameters residuals values",
    "Parameters": "numbers",
    "StationaryState": "firm_output firms policy reservation_wage",
    "SteadyState": "constants depends_on exogenous jacobians point system values",
    "VAR": "require_one_estimate",
}


def public_objects():
    """Every public class, function, method and attribute; the last are None."""
    papers = pkgutil.walk_packages(paperlib.papers.__path__, "paperlib.papers.")
    for package in ["paperlib", "paperlib.notebooks", *(p.name for p in papers if p.ispkg)]:
        module = importlib.import_module(package)
        for name in sorted(getattr(module, "__all__", ())):
            found = getattr(module, name)
            yield f"{package}.{name}", found
            if inspect.isclass(found):
                yield from ((f"{package}.{name}.{k}", v) for k, v in members(found))


def members(kind):
    found = {name: getattr(kind, name) for name in vars(kind)}
    if dataclasses.is_dataclass(kind):
        found |= dict.fromkeys(field.name for field in dataclasses.fields(kind))
    elif inspect.isfunction(kind.__init__):
        steps = dis.get_instructions(kind.__init__)
        found |= dict.fromkeys(step.argval for step in steps if step.opname == "STORE_ATTR")
    found |= dict.fromkeys(getattr(kind, "_fields", ()))
    hidden = MACHINERY.get(kind.__name__, "").split()
    return [
        (name, found[name])
        for name in sorted(found)
        if name == "__getitem__" or not (name.startswith("_") or name in hidden)
    ]


def line(name, default=inspect.Parameter.empty, allowed=()):
    if default is not inspect.Parameter.empty:
        name += " = " + ("<function>" if callable(default) else repr(default))
    return name + (" | " + ", ".join(map(repr, allowed)) if allowed else "")


def parameters(function):
    lines = []
    for one in inspect.signature(function).parameters.values():
        if one.kind in (one.KEYWORD_ONLY, one.VAR_KEYWORD) and "*" not in lines:
            lines.append("*")
        name = {one.VAR_KEYWORD: "**", one.VAR_POSITIONAL: "*args"}.get(one.kind, one.name)
        if name != "self":
            lines.append(line(name, one.default, allowed_values(one.annotation, function)))
    return lines


def allowed_values(annotation, function):
    if isinstance(annotation, str):
        # Some names are imported for the type checker alone.
        with suppress(NameError):
            annotation = eval(annotation, vars(sys.modules[function.__module__]))
    return typing.get_args(annotation) if typing.get_origin(annotation) is typing.Literal else ()


def commands():
    with mock.patch.object(argparse.ArgumentParser, "parse_known_args", autospec=True) as spy:
        spy.return_value = None, []
        parse(["data"])
    parser = spy.call_args.args[0]
    (group,) = (a for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    for name, command in {"": parser, **group.choices}.items():
        actions = [action for action in command._actions if action is not group]
        ordered = [argument(a.dest, a) for a in actions if not a.option_strings]
        flags = [argument(flag, a) for a in actions for flag in a.option_strings]
        yield f"$ paperlib {name}".strip(), [*ordered, "*", *flags]


def argument(name, action):
    required = action.required and action.nargs != "*"
    default = None if action.default == argparse.SUPPRESS else action.default
    return line(name, inspect.Parameter.empty if required else default, action.choices or ())


def surface():
    entries = {}
    for name, found in public_objects():
        if inspect.isclass(found) and issubclass(found, Exception):
            entries |= {f"{name} is caught as {base.__name__}": [] for base in found.__mro__[1:-2]}
        else:
            is_called = callable(found) and getattr(found, "__name__", "") not in RESULTS
            entries[name] = parameters(found) if is_called else []
    # An option whose default depends on the method is listed without one.
    defaults = {name: {v.default for v in variants(one).values()} for name, one in OPTIONS.items()}
    options = [line(name, *each) if len(each) == 1 else name for name, each in defaults.items()]
    entries["options of paperlib.estimate_responses"] = ["*", "method", "variables", *options]
    return entries | dict(commands())


def written(entries):
    blocks = ("\n    ".join([name, *lines]) + "\n" for name, lines in entries.items())
    return HEADER + "".join(blocks)


def read(text):
    entries = {}
    for row in text.removeprefix(HEADER).splitlines():
        if not row.startswith(" "):
            lines = entries[row] = []
        else:
            lines.append(row.strip())
    return entries


def parts(lines):
    """Each parameter's position (None for a keyword), default and allowed values."""
    found, ordered = {}, lines.index("*") if "*" in lines else len(lines)
    for position, text in enumerate(lines):
        head, _, allowed = text.partition(" | ")
        name, _, default = head.partition(" = ")
        values = set(allowed.split(", ")) - {""}
        found[name] = position if position < ordered else None, default, values
    found.pop("*", None)
    return found


def breaches(promised, present):
    for entry, lines in promised.items():
        if entry not in present:
            yield f"{entry}: gone"
            continue
        old, new = parts(lines), parts(present[entry])
        for name, (position, default, allowed) in old.items():
            if name not in new:
                yield f"{entry}: {name} is gone"
            elif position is not None and position != new[name][0]:
                yield f"{entry}: {name} has moved"
            elif default and default != new[name][1]:
                yield f"{entry}: the default of {name} has changed"
            elif new[name][2] and not allowed <= new[name][2]:
                yield f"{entry}: {name} takes fewer values"
        for name in new.keys() - old.keys() - {"**", "*args"}:
            if not new[name][1]:
                yield f"{entry}: {name} is new and required"


def test_nothing_promised_is_lost():
    assert not list(breaches(read(LISTING.read_text("utf-8")), surface()))


def test_the_listing_holds_every_addition():
    assert read(LISTING.read_text("utf-8")) == surface(), "run python tests/test_public_api.py"


def test_everything_public_is_documented():
    found = {name: one for name, one in public_objects() if one is not None}
    # A dataclass without a docstring is given its signature as one.
    docs = {name: one.__doc__ or f"{name.split('.')[-1]}(" for name, one in found.items()}
    assert not [name for name, doc in docs.items() if doc.startswith(f"{name.split('.')[-1]}(")]


@pytest.mark.parametrize(
    ("changed", "verdict"),
    [
        ("a;b = 1;*;c = 'x' | 'x', 'y'", None),
        ("a = 0;b = 1;e = 2;*;d = 3;c = 'x' | 'x', 'y', 'z';**", None),
        ("a;b = 1;c = 'x'", None),
        ("a;*;c = 'x'", "b is gone"),
        ("a;*;b = 1;c = 'x'", "b has moved"),
        ("a;e = 2;b = 1;*;c = 'x'", "b has moved"),
        ("a;b = 2;*;c = 'x'", "the default of b has changed"),
        ("a;b;*;c = 'x'", "the default of b has changed"),
        ("a;b = 1;*;c = 'x' | 'x'", "c takes fewer values"),
        ("a;b = 1;*;c = 'x';d", "d is new and required"),
    ],
)
def test_the_guard_tells_a_breach_from_an_addition(changed, verdict):
    promised = {"f": ["a", "b = 1", "*", "c = 'x' | 'x', 'y'"]}
    found = list(breaches(promised, {"f": changed.split(";"), "g": ["required"]}))
    assert found == ([f"f: {verdict}"] if verdict else [])
    assert list(breaches(promised, {})) == ["f: gone"]


if __name__ == "__main__":
    present = surface()
    if lost := list(breaches(read(LISTING.read_text("utf-8")), present)):
        sys.exit("\n".join(["Not renewed, since this breaks the promise:", *lost]))
    LISTING.write_text(written(present), "utf-8", newline="\n")
