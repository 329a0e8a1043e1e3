"""The letters and signs that offices print beside a number, as in "12.3 p" or "12,3 (e)"."""

import re
import unicodedata

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠᵖʳˢᵘ⁽⁾˒"
_SIGNS = rf"[*†‡§#]+|[{_SUPERSCRIPTS}]+\)?"
_BRACKETED = r"[(\[](?:[A-Za-z][A-Za-z,. ]{0,14}|(?:[Nn]ote )?\d\d?)[)\]]"
# "12.3 1)" and "12.3 1/" point to footnotes, and "12.3 @C" is Eurostat's "confidential".
_AFTER = re.compile(
    rf"(?:{_SIGNS}|{_BRACKETED}|(?<= )\d[)/]|[a-z]\)|@[A-Z]{{1,2}}"
    r"|(?<![A-Za-z])\^?(?:[A-Za-z]{1,11}\.?|[a-z](?:, ?[a-z])+))$"
)
# P3, D.1 and s0 are names, so a letter in front needs a space or a fraction after it.
_BEFORE = re.compile(rf"{_SIGNS}|[(\[][A-Za-z]{{1,11}}\.?[)\]]|[a-zEFPR](?= |-?\d+[.,]\d)")
_MOST_FLAGS = 3

# None of these is a scale: k, m, t and a capital B are left out on purpose.
_LETTERS = "abcdefinprsuvxz"
_CAPITALS = frozenset("ACDEFIPRSUVX")
_WORDS = {
    **dict.fromkeys(("prov", "provisional", "prel", "prelim", "preliminary"), "p"),
    **dict.fromkeys(("est", "estimate", "estimated"), "e"),
    **dict.fromkeys(("rev", "revised"), "r"),
    **dict.fromkeys(("fc", "fcst", "forecast", "proj", "projected", "projection"), "f"),
    "break": "b",
}
# They are spelt like flags, but they are scales or units.
_UNITS = frozenset({"bn", "bps", "cr", "pc", "pcs", "in"})


def split_flags(text: str) -> tuple[str, str]:
    """The text without the flags before and after it, and those flags as they are written."""
    rest, flags = text, []
    if (found := _BEFORE.match(rest)) and _letters(found[0]) is not None:
        rest = rest[found.end() :].lstrip()
        flags.append(found[0])
    for _ in range(_MOST_FLAGS):
        if not (found := _AFTER.search(rest)) or _letters(found[0]) is None:
            break
        rest = rest[: found.start()].rstrip()
        flags.append(found[0])
    if rest.lstrip("-") == "10" and flags and flags[-1].isdigit():
        return text, ""  # 10³ is a thousand.
    return rest, "|".join(flags)


def is_forecast(flags: str) -> bool:
    return "f" in _all_letters(flags)


def is_break(flags: str) -> bool:
    return "b" in _all_letters(flags)


def may_be_scale(flags: str) -> bool:
    """Whether Eurostat's flags for a break may as well mean billions, or basis points."""
    return not {"b", "bp"}.isdisjoint(flags.split("|"))


def _all_letters(flags: str) -> str:
    return "".join(_letters(flag) or "" for flag in flags.split("|"))


def _letters(flag: str) -> str | None:
    """A flag in Eurostat's letters, of which a sign has none; None for what is no flag."""
    word = re.sub(r"[^A-Za-z]", "", unicodedata.normalize("NFKC", flag))
    folded = word.lower()
    if folded in ("", "note") or flag.startswith("@"):
        return ""
    if folded in _WORDS:
        return _WORDS[folded]
    if folded in _UNITS or not set(folded) <= set(_LETTERS) or len(set(folded)) < len(folded):
        return None
    if not flag.isalpha() and not flag.endswith("."):
        return folded if len(word) <= 3 and folded not in ("eur", "usd") else None
    if word != folded:
        return folded if word in _CAPITALS else None
    # Eurostat writes several flags in the order of the alphabet, which few words keep.
    return word if list(word) == sorted(word) or len(word) == 2 else None
