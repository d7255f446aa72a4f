"""What `wcc.prove` returns: a bracket on the worst ratio, each end with something that confirms it."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Literal

from wcc.base.errors import InputError
from wcc.base.files import PathLike, fixed, write_text
from wcc.base.numbers import Number, to_float
from wcc.base.serial import to_json
from wcc.claims import Claim, Verdict
from wcc.claims.wording import formula_in_words
from wcc.problem import Problem
from wcc.worst_case import answer
from wcc.worst_case.certificate.checker import Checker
from wcc.worst_case.certificate.file import Certificate
from wcc.worst_case.exploring import Exploring
from wcc.worst_case.found import witness_file
from wcc.worst_case.question.scope import Scope


@dataclass(frozen=True, eq=False, repr=False)
class Proof:
    """The answer of `wcc.prove`. Printing it gives the answer in words, with its scope.

    Attributes
    ----------
    verdict : {"proved", "refuted", "tight", "undecided"}
        "tight" means that the bracket holds 1 and is narrower than 10⁻⁵: the claim's constant is the best one.
    ratio : (float, float)
        A bracket on the largest observed/bound over the scope. An end that isn't known is infinite.
    constant : (float, float) or None
        The same for the best constant, if the bound is a constant times terms of the run.
    witness : `wcc.Problem` or None
        The function that has the lower end.
    """

    _scope: Scope
    _findings: answer.Findings
    _witness_file: str | None = None
    _certificate: Certificate | None = None

    @classmethod
    def of(cls, exploring: Exploring, is_interrupted: bool) -> "Proof":
        scope, gathered = exploring.scope, exploring.gathered
        findings = answer.Findings(doubts=frozenset(gathered.doubts), programs=gathered.programs)
        proof = cls(scope, findings)
        if exploring.waiting:
            proof = cls(scope, replace(findings, share_done=exploring.share_done, is_interrupted=is_interrupted))
        elif not gathered.doubts:
            exploring.tell("checking the certificate")
            about: dict[str, object] = {
                "claim": scope.claim.id,
                "statement": formula_in_words(scope.claim),
                "scope": scope.to_dict(),
            }
            proof = cls.of_certificate(scope, Certificate.of(gathered.arguments, about), findings)
        if gathered.witness is None:
            return proof
        heading = f"The worst {scope.functions} that wcc prove found for {scope.claim.id}."
        text, setup = witness_file(scope, gathered.witness, heading)
        report = setup.verify_file(text, scope.claim)
        outcome, ratio = report.claims[0], gathered.witness.ratio
        is_confirmed = (
            outcome.verdict is Verdict.VIOLATED if ratio > 1 else outcome.verdict is not Verdict.NOT_APPLICABLE
        )
        if not is_confirmed:
            return replace(
                proof, _findings=replace(proof._findings, unconfirmed=outcome.reason or "The claim holds on it.")
            )
        findings = replace(proof._findings, lower=ratio, run=report, row=gathered.witness.row)
        return replace(proof, _findings=findings, _witness_file=text)

    @classmethod
    def of_certificate(cls, scope: Scope, certificate: Certificate, findings: answer.Findings | None = None) -> "Proof":
        (checker := Checker(scope, certificate)).check()
        checked = answer.Checked(checker.ratio, checker.runs, len(certificate.lemmas), checker.is_cut_short)
        return cls(scope, replace(findings or answer.Findings(), checked=checked), None, certificate)

    @property
    def claim(self) -> Claim:
        return self._scope.claim

    @property
    def verdict(self) -> Literal["proved", "refuted", "tight", "undecided"]:
        findings = self._findings
        if findings.run is not None and findings.run.violations:
            return "refuted"
        if findings.upper < 1 or (findings.upper == 1 and not self.claim.is_strict):
            return "proved"
        return "tight" if findings.is_tight and not self.claim.is_strict else "undecided"

    @property
    def ratio(self) -> tuple[float, float]:
        return _outward(self._findings.lower, self._findings.upper)

    @property
    def constant(self) -> tuple[float, float] | None:
        stated = answer.stated_constant(self._scope)
        return None if stated is None else _outward(self._findings.lower * stated, self._findings.upper * stated)

    @property
    def witness(self) -> Problem | None:
        return None if self._findings.run is None else replace(self._findings.run.problem, name="witness")

    @property
    def is_interrupted(self) -> bool:
        return self._findings.is_interrupted

    @property
    def has_files(self) -> bool:
        return self._witness_file is not None or self._certificate is not None

    def __str__(self) -> str:
        return answer.in_full(self.verdict, self._scope, self._findings)

    def __repr__(self) -> str:
        return f"<Proof of {self.claim.id}: {self.verdict}, ratio in {list(self.ratio)}>"

    def to_dict(self) -> dict[str, object]:
        """What ``--json`` prints, but for the names of the files. An infinite end is None."""
        scope, checked = self._scope, self._findings.checked
        found: dict[str, object] = {
            "verdict": self.verdict,
            "ratio": self.ratio,
            "constant": self.constant,
            "claim": self.claim.id,
        }
        found |= {"statement": formula_in_words(self.claim), "scope": scope.to_dict()}
        found |= {"answer": answer.lead(self.verdict, scope, self._findings), "programs": self._findings.programs}
        return dict(to_json(found | {"runs": checked and checked.runs, "lemmas": checked and checked.lemmas}))

    def save(self, folder: PathLike) -> dict[str, Path]:
        """Write the ``witness``, its ``figure`` if n ≤ 2, and the ``certificate``, as far as they exist.

        Those that an earlier proof left in the folder are removed, so that it holds one answer.
        """
        names = {"witness": "witness.toml", "figure": "witness.png", "certificate": "certificate.json"}
        paths, run = {kind: Path(folder, name) for kind, name in names.items()}, self._findings.run
        try:
            fixed(folder).mkdir(parents=True, exist_ok=True)
            for path in paths.values():
                fixed(path).unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"can't write into {folder}: {error.strerror}") from None
        if self._certificate is not None:
            self._certificate.save(paths["certificate"])
        if self._witness_file is not None:
            write_text(paths["witness"], self._witness_file)
        if run is not None and run.trace.n <= 2:
            from wcc.report.plots.witness import save_witness  # Matplotlib is slow to import

            save_witness(run, answer.caption(self._scope, self._findings), paths["figure"])
        return {kind: path for kind, path in paths.items() if fixed(path).exists()}


def _outward(lower: Number, upper: Number) -> tuple[float, float]:
    """Floats around two exact numbers."""
    low, high = to_float(lower), to_float(upper)
    is_above, is_below = math.isfinite(low) and Fraction(low) > lower, math.isfinite(high) and Fraction(high) < upper
    return math.nextafter(low, -math.inf) if is_above else low, math.nextafter(high, math.inf) if is_below else high
