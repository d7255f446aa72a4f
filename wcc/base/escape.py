"""Keeping users' text as text in each format that wcc writes."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from wcc.base.numbers import to_float

_LATEX = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "[": "{[}",  # after a line break, these two would be read as its arguments
    "*": "{*}",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "HI̅": r"$\overline{HI}$",
    "μ_D": r"$\mu_D$",
    "√n": r"$\sqrt n$",
    "√N": r"$\sqrt N$",
    "j_ε": r"$j_\epsilon$",
    "±": r"$\pm$",
}
_COMMANDS = {
    "αβγδεϵζηθικλμµνξπρστυφϕχψω": "alpha beta gamma delta epsilon epsilon zeta eta theta iota kappa lambda mu mu nu xi "
    "pi rho sigma tau upsilon varphi phi chi psi omega",
    "ΓΔΘΛΞΠΣΥΦΨΩ": "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega",
    "≤≥≠≈≡∼≪≫≺≻⪯∈∉⊂⊆": "le ge ne approx equiv sim ll gg prec succ preceq in notin subset subseteq",
    "·×∘∩∪∖∑∏√∇∂∞∅∀∃": "cdot times circ cap cup setminus sum prod surd nabla partial infty emptyset forall exists",
    "→←⇒⇔‖⌊⌋⌈⌉⟨⟩": "to leftarrow Rightarrow Leftrightarrow Vert lfloor rfloor lceil rceil langle rangle",
    "†ℓ…✓¼½": "dagger ell dots checkmark frac14 frac12",
}
_MATH = {c: "\\" + name for some, names in _COMMANDS.items() for c, name in zip(some, names.split(), strict=True)}
_MATH |= {"−": "-", "′": "'"} | {character: character for character in "<>|"}
_STYLED = {"₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₙ": "_", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵀ": "^", "ℕℚℝℤ𝕃": r"\mathbb ", "𝒞𝒟𝒦ℒ𝒪": r"\mathcal "}
_MATH |= {
    c: style + unicodedata.normalize("NFKC", c).replace("−", "-") for some, style in _STYLED.items() for c in some
}
_LATEX |= {character: f"${math}$" for character, math in _MATH.items()}
_LATEX |= {
    unicodedata.normalize("NFC", letter + mark): rf"$\{accent} {name}$"
    for letter, name in {"c": "c", "Δ": r"\Delta", "Φ": r"\Phi", "Γ": r"\Gamma"}.items()
    for mark, accent in {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u030c": "check"}.items()
}
_ACCENTS = dict(zip("\u0301\u0304\u0306\u0307\u030a\u030b\u030c\u0327", "'=u.rHvc", strict=True))
_LATIN = {"Ł": "L", "ł": "l", "Ø": "O", "ø": "o", "Æ": "AE", "æ": "ae", "Œ": "OE", "œ": "oe", "ß": "ss", "ı": "i"}
_LATEX |= {letter: rf"\{name}{{}}" for letter, name in _LATIN.items()}
_LATEX |= {
    letter: rf"\{_ACCENTS[parts[1]]}{{{parts[0]}}}"
    for letter in map(chr, range(0x100, 0x180))  # Latin Extended-A
    if (parts := unicodedata.normalize("NFD", letter))[1:] in _ACCENTS and letter not in _LATEX
}
_LATEX_SPECIAL = re.compile("|".join(map(re.escape, sorted(_LATEX, key=len, reverse=True))) + r"|[^ -~]")


def printable(text: str) -> str:
    """One line, without the control characters that would steer a terminal."""
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cf", "Cs", "Zl", "Zp") else c for c in text)


def for_latex(text: str) -> str:
    """Text that pdflatex prints as it stands. A letter that it lacks is given by its code.

    >>> print(for_latex("50% of $x_1$"))
    50\\% of \\$x\\_1\\$
    """

    def replacement(match: re.Match[str]) -> str:
        accented = len(match[0]) == 1 and "À" <= match[0] <= "ÿ" and unicodedata.decomposition(match[0])
        return _LATEX.get(match[0]) or (match[0] if accented else f"(U+{ord(match[0]):04X})")

    return _LATEX_SPECIAL.sub(replacement, printable(text))


def for_markdown(text: str) -> str:
    return re.sub(r"([\\`*\[\]<>|$&~]|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", printable(text))


def for_plot(text: str) -> str:
    """Matplotlib reads text between dollars as a formula."""
    return printable(text).replace("$", r"\$")


def _csv_cell(value: object) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, Fraction):  # a spreadsheet would take 1/3 for a date
        return to_float(value)
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value  # and this for a formula
    return value


def csv_text(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> str:
    """CSV with every digit of each float, and None as an empty cell."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows(map(_csv_cell, row) for row in (header, *rows))
    return text.getvalue()


def csv_of_rows(rows: Sequence[dict[str, Any]]) -> str:
    """CSV with a column for each key that any row has."""
    header = list({key: None for row in rows for key in row})
    return csv_text(header, (map(row.get, header) for row in rows))
