"""From the book's MyST to Markdown that JupyterLab shows as it is, with no extension."""

import re
from collections.abc import Iterable, Mapping
from itertools import count
from pathlib import Path

from pybtex.database import Entry, parse_file
from pybtex.richtext import Text

_DIRECTIVE = re.compile(
    r"^(?P<fence>`{3,}|:{3,})\{(?P<name>[\w-]+)\} *(?P<argument>[^\n]*)\n"
    r"(?P<options>(?::[\w-]+:[^\n]*\n)*)(?P<body>.*?)^(?P=fence) *$",
    re.DOTALL | re.MULTILINE,
)
_ROLE = re.compile(r"\{([\w:]+)\}`([^`]*)`")
_LINK = re.compile(r"(?<![!\w\]}])\[([^\[\]]*)\]\((?!\w+:)([\w./-]*)(#[\w-]*)?\)")
_LABELLED_EQUATION = re.compile(r"\s*\$\$ *\(([\w:-]+)\) *$", re.MULTILINE)
_TARGET = re.compile(r"^\([\w:-]+\)= *\n", re.MULTILINE)
_CODE_OR_MATHS = re.compile(r"(^```\w*\n.*?^```$|\$\$.*?\$\$)", re.DOTALL | re.MULTILINE)


def citations(files: Iterable[Path]) -> dict[str, tuple[str, str]]:
    """The authors and the year of each work in these BibTeX files, by key."""
    entries = (item for file in files for item in parse_file(file).entries.items())
    return {key: (_authors(entry), entry.fields.get("year", "n.d.")) for key, entry in entries}


def citation_text(role: str, keys: str, works: Mapping[str, tuple[str, str]]) -> str:
    """What a role such as `cite:t` shows for comma-separated keys; for an unknown one, the key."""
    cited = [works.get(key.strip(), (key.strip(), "n.d.")) for key in keys.split(",")]
    if role in ("cite", "cite:p", "cite:ps"):
        return f"({'; '.join(f'{who}, {year}' for who, year in cited)})"
    return "; ".join(f"{who} ({year})" for who, year in cited)


class PlainMarkdown:
    """Converts the cells of one page, in order.

    Args:
        whole: All of the page's Markdown, in which equations are numbered.
        notebooks: The pages that a link can still reach; other links become text.
    """

    def __init__(
        self,
        page: Path,
        whole: str,
        *,
        notebooks: Iterable[Path],
        works: Mapping[str, tuple[str, str]],
    ) -> None:
        self._folder, self._works = page.parent, works
        self._notebooks = {path.with_suffix("") for path in notebooks}
        self._equations = {name: n for n, name in enumerate(_LABELLED_EQUATION.findall(whole), 1)}
        self._exercises = count(1)

    def __call__(self, text: str) -> str:
        text = _DIRECTIVE.sub(self._directive, _TARGET.sub("", text))
        text = _LABELLED_EQUATION.sub(lambda m: f"\n\\tag{{{self._equations[m[1]]}}}\n$$", text)
        parts = _CODE_OR_MATHS.split(text)
        parts[::2] = [_LINK.sub(self._link, _ROLE.sub(self._role, part)) for part in parts[::2]]
        return re.sub(r"\n{3,}", "\n\n", "".join(parts)).strip()

    def _directive(self, found: re.Match[str]) -> str:
        name, argument = found["name"], found["argument"].strip()
        body = _DIRECTIVE.sub(self._directive, found["body"]).strip()
        if name in ("exercise", "exercise-start"):
            title = f"Exercise {next(self._exercises)}" + f": {argument}" * bool(argument)
            return f"### {title}\n\n{body}"
        if name in ("solution", "solution-start"):
            return f"**Solution**\n\n{body}"
        if name.endswith("-end"):
            return ""
        if name == "math":
            return f"$$\n{argument}{body}\n$$"
        if name in ("code", "code-block"):
            return f"```{argument}\n{body}\n```"
        if name in ("figure", "image"):
            return f"![]({argument})\n\n{body}"
        if name == "literalinclude":
            return f"(The book lists `{Path(argument).name}` here.)"
        if name in ("admonition", "dropdown", "table"):
            return f"**{argument}**\n\n{body}" if argument else body
        if not body and not argument:
            return ""
        return f"**{name.capitalize()}.** {argument}\n{body}"

    def _role(self, found: re.Match[str]) -> str:
        role, content = found.groups()
        if role.startswith("cite"):
            return citation_text(role, content, self._works)
        if role == "eq" and content in self._equations:
            return f"({self._equations[content]})"
        text, _, target = content.removesuffix(">").partition(" <")
        if role == "doc":
            return f"[{text if target else ''}]({target or text})"
        return f"${text}$" if role == "math" else text

    def _link(self, found: re.Match[str]) -> str:
        text, target = found[1], Path(found[2])
        text = text or target.stem.replace("_", " ")
        if target.name and (self._folder / target).resolve().with_suffix("") in self._notebooks:
            return f"[{text}]({target.with_suffix('.ipynb').as_posix()})"
        return text


def _authors(entry: Entry) -> str:
    people = entry.persons.get("author") or entry.persons.get("editor", [])
    names = [
        Text.from_latex(" ".join(person.prelast_names + person.last_names)).render_as("text")
        for person in people
    ]
    return f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
