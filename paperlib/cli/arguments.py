"""The commands and their options. Nothing heavy is imported here, so that `--help` is instant."""

import argparse
import csv
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NoReturn

from paperlib import __version__
from paperlib.core import limits
from paperlib.estimation import options as kinds
from paperlib.estimation.options import COMMON, LOG, PREPARATION, TIME, VARIABLES, Option
from paperlib.estimation.registry import METHODS, OPTIONS, variants

_FLAG = r"--\w[\w-]*"
_EXAMPLE = """example:
  paperlib data example > us.csv
  paperlib multiplier us.csv --method cholesky --variables realgovt,realgdp \\
      --log realgovt,realgdp --spending realgovt --output realgdp --share 0.1"""
_DATA_ACTIONS = "list the sources (the default), fetch those missing, or print an example as CSV"
_LIMITS = (
    f"limits: {limits.FILE_MEGABYTES} MB a file, {limits.ROWS:,} rows, {limits.VARIABLES} "
    f"variables, {limits.LAGS} lags, horizon {limits.HORIZON:,}, {limits.DRAWS:,} draws"
)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options
        )

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"error: {' '.join(message.split())} (see {self.prog} --help)\n")


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="paperlib",
        description="Fiscal multipliers and impulse responses from your own data.",
        epilog=_EXAMPLE,
    )
    parser.add_argument("--version", action="version", version=f"paperlib {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, purpose: str, epilog: str | None = None) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, epilog=epilog)

    notes = f"{_methods()}\n\n{_LIMITS}"
    _add_estimation(command("irf", "impulse responses with bands, as CSV", notes))
    multiplier = command("multiplier", "the cumulative multiplier with bands, as CSV", notes)
    _add_ratio(multiplier)
    _add_estimation(multiplier)
    export = command("export", "print or plot results that --save wrote, at any level")
    export.add_argument("files", nargs="+", type=Path, metavar="FILE")
    _add_output(export)
    _add_sweep(command("sweep", "run a parametrised notebook for each of your scenarios"))
    data = command("data", "the outside data sets and where they were found, or an example")
    data.add_argument(
        "action",
        nargs="?",
        choices=["list", "fetch", "example"],
        default="list",
        help=_DATA_ACTIONS,
    )
    data.add_argument("files", nargs="*", metavar="FILE", help="by default all")

    options, unknown = parser.parse_known_args(_with_negative_values(arguments or ["--help"]))
    if unknown:
        chosen = commands.choices[options.command]
        flags = re.findall(_FLAG, chosen.format_usage())
        nearest = get_close_matches(unknown[0].split("=")[0], flags, n=1)
        hint = f"; did you mean {nearest[0]}?" if nearest else ""
        chosen.error(f"unknown argument {unknown[0]}{hint}")
    return options


def _add_ratio(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the multiplier").add_argument
    add("--spending", type=_name, required=True, metavar="A", help="the variable that is spent")
    add("--output", type=_name, required=True, metavar="B", help="the variable that responds")
    add("--share", type=float, default=1.0, metavar="S", help="spending / output, for data in logs")
    add("--rate", type=float, default=0.0, metavar="R", help="discount rate a period, such as 0.01")


def _add_estimation(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="CSV, Excel or Stata; joined by date"
    )
    group = parser.add_argument_group("the model")
    add = group.add_argument
    add("--method", required=True, type=str.lower, choices=list(METHODS), help="see below")
    add(VARIABLES.flag, required=True, type=_list, metavar=VARIABLES.metavar, help=VARIABLES.help)
    preparation = (*PREPARATION, LOG)
    option: Option[Any]
    for option in COMMON:
        if option not in (TIME, *preparation):
            _add_option(group, option)
    add("--scheduler", metavar="ADDRESS", help="run the bootstrap or the chains on a dask cluster")

    group = parser.add_argument_group("preparing the data")
    for option in preparation:
        _add_option(group, option)

    group = parser.add_argument_group("some methods only")
    for option in OPTIONS.values():
        if option not in COMMON:
            _add_option(group, option)

    group = parser.add_argument_group("the file")
    _add_option(group, TIME)
    add = group.add_argument
    add(
        "--where",
        type=_condition,
        action="append",
        metavar="COLUMN=A,B",
        help="keep only these rows or series, such as geo=DE; may be repeated",
    )
    add("--sheet", type=_name, metavar="NAME", help="by default the one that has the columns")
    add("--decimal", choices=["point", "comma"], help="if numbers like 1.234 leave it open")
    add("--encoding", metavar="NAME", help="such as cp1250; found by default")
    _add_output(parser).add_argument(
        "--save", type=Path, metavar="FILE", help="keep the result, with its draws, as .npz"
    )


def _add_option(group: Any, option: Option[Any]) -> None:
    """A flag that is left out stays None, since its default depends on the method."""
    explanation = _explanation(option).replace("%", "%%")
    if isinstance(option, kinds.Switch):
        group.add_argument(option.flag, action="store_true", help=explanation)
        return
    readers: dict[type, Callable[[str], Any]] = {
        kinds.Count: int,
        kinds.CountOrWord: _count_or_word,
        kinds.Number: float,
        kinds.Numbers: _numbers,
        # These may hold commas of their own.
        **dict.fromkeys([kinds.Formulas, kinds.Codes, kinds.Dates], lambda text: [_name(text)]),
        kinds.Names: _list,
    }
    read = next((one for kind, one in readers.items() if isinstance(option, kind)), _name)
    action = "extend" if isinstance(option, kinds.Names) else "store"
    group.add_argument(
        option.flag, type=read, action=action, metavar=option.metavar, help=explanation
    )


def _explanation(option: Option[Any]) -> str:
    """What an option means, and then each way in which some methods take it differently."""
    declared = variants(option)
    general = _facts(option) if option in COMMON else []
    methods_by_text: dict[str, list[str]] = {}
    for name in METHODS:
        facts = _facts(declared[name]) if name in declared else ["not taken"] * bool(general)
        if text := ", ".join(fact for fact in facts if fact not in general):
            methods_by_text.setdefault(text, []).append(name)
    departures = [f"under {', '.join(names)}: {text}" for text, names in methods_by_text.items()]
    return "; ".join(general + departures)


def _facts(option: Option[Any]) -> list[str]:
    facts = [option.help]
    if isinstance(option, kinds.Text) and option.choices:
        facts.append(" or ".join(option.choices))
    if isinstance(option, kinds.CountOrWord):
        facts.append(" or ".join(["a whole number", *option.choices]))
    if option.required:
        facts.append("required")
    elif option.default is not False and option.default not in (None, ()):
        values = option.default if isinstance(option.default, tuple) else [option.default]
        facts.append(f"default {','.join(map(str, values))}")
    return facts


def _methods() -> str:
    width, lines = max(map(len, METHODS)), ["methods:"]
    for name, method in METHODS.items():
        role = (
            f"an instrument is {method.instrument.value}" if method.instrument else "no instrument"
        )
        lines.append(f"  {name:<{width}}  {method.title}; {role}")
    return "\n".join(lines)


def _add_output(parser: argparse.ArgumentParser) -> Any:
    group = parser.add_argument_group("the result")
    add = group.add_argument
    add("--level", type=_level, default=0.68, metavar="0.68", help="the bands' coverage")
    add("--format", choices=["csv", "latex"], default="csv", help="of standard output")
    add("--plot", type=Path, metavar="FILE", help="write a figure: .pdf, .png or .svg")
    return group


def _add_sweep(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("notebook", type=Path, metavar="NOTEBOOK", help=".ipynb or .py, with a parameters cell")
    add("--scenarios", required=True, type=Path, metavar="FILE", help="YAML: scenarios or a grid")
    add("--out", required=True, type=Path, metavar="DIR", help="run again to resume in it")
    add("--jobs", type=int, metavar="N", help="scenarios at a time; default one a core")
    add("--scheduler", metavar="ADDRESS", help="run on a dask cluster")
    add("--level", type=_level, default=0.68, metavar="0.68", help="the bands' coverage")


def _name(text: str) -> str:
    """Under a locale that knows only ASCII, the bytes of a name are taken to be UTF-8."""
    with suppress(UnicodeError):
        text = text.encode("ascii", "surrogateescape").decode()
    return " ".join(text.splitlines()).strip()


def _list(text: str) -> list[str]:
    """Names between commas. One that holds a comma goes in double quotes, as in CSV."""
    names = [name.strip() for name in next(csv.reader([_name(text)], skipinitialspace=True))]
    if not names or not all(names):
        raise argparse.ArgumentTypeError(f"a name is missing in {text!r}")
    return names


def _count_or_word(text: str) -> int | str:
    with suppress(ValueError):
        return int(text)
    return text.strip().lower()


def _numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"give numbers such as 40,90, not {text!r}") from None


def _level(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < 1:
            return float(text)
    raise argparse.ArgumentTypeError(f"give a number between 0 and 1, such as 0.68, not {text!r}")


def _condition(text: str) -> tuple[str, list[str]]:
    column, equals, values = text.partition("=")
    if not (column and equals):
        raise argparse.ArgumentTypeError(f"write it like geo=DE, not {text!r}")
    return _name(column), _list(values)


def _with_negative_values(arguments: Sequence[str]) -> list[str]:
    """Join "--at -5,0" into "--at=-5,0", which argparse would otherwise take for two flags."""
    joined: list[str] = []
    for argument in arguments:
        if joined and re.fullmatch(_FLAG, joined[-1]) and re.match(r"-[\d.]", argument):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined
