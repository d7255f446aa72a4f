"""What the symbols of a text stand for."""

import re
from collections.abc import Iterable, Mapping

from wcc.claims.printing import SEQUENCES, SYMBOLS, Look

# How a sequence is written in a statement's prose.
_IN_PROSE = {"mu": "μ", "mu_D": "μ_D", "step_in": "Δ", "mu_best": "Γ̄", "mu_worst": "Γ"}


def looks() -> dict[str, Look]:
    """Every symbol and sequence that has a meaning, by its name in the code."""
    sequences = {
        name: look._replace(text=_IN_PROSE.get(name) or look.text.replace("@", "k")) for name, look in SEQUENCES.items()
    }
    return {name: look for name, look in (SYMBOLS | sequences).items() if look.meaning}


def _occurrences(symbol: str) -> re.Pattern[str]:
    """A Latin letter must not be part of a word. A Greek one may stand in a product, as in γβ²."""
    before = "(?<![A-Za-z_’'-])" + "(?<! a )" * (symbol == "gap") if symbol[0].isascii() else ""
    after = r"(?!_[a-z]{3}|[A-Za-z\d\u0300-\u036f₀-₉⁺*-])" if symbol[-1].isascii() else r"(?![\u0300-\u036f₀-₉⁺*])"
    return re.compile(before + re.escape(symbol.removesuffix("[k]")) + (r"(?=\[)" if symbol.endswith("[k]") else after))


def glossary(texts: Iterable[str], own: Mapping[str, str]) -> dict[str, str]:
    """The meaning of each symbol in the texts, and of each in those meanings. ``own`` meanings come first."""
    meanings = {look.text: look.meaning for look in looks().values()} | dict(own)
    found: dict[str, str] = {}
    waiting = list(texts)
    while waiting:
        text, places = waiting.pop(0), {}
        for symbol in sorted(meanings, key=len, reverse=True):  # so that μ_D isn't taken for μ
            if match := (pattern := _occurrences(symbol)).search(text):
                places[symbol] = match.start()
                text = pattern.sub(lambda match: " " * len(match[0]), text)
        for symbol in sorted(places.keys() - found.keys(), key=places.__getitem__):
            found[symbol] = meanings[symbol]
            waiting.append(meanings[symbol])
    return {symbol: meaning for symbol, meaning in found.items() if meaning}
