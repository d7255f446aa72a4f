"""Which claims are judged on a run, and as what."""

from dataclasses import dataclass, replace

from wcc.base.errors import InputError, brief
from wcc.base.scripts import resolved
from wcc.claims.claim import Claim, Standing, several
from wcc.claims.evidence import Evidence, NotApplicable
from wcc.claims.library import find_claim, read_theory
from wcc.claims.theory import Theory, theory_of
from wcc.trace import Parameters


@dataclass(frozen=True)
class Agenda:
    """The ``theory`` that was named or that the claims belong to, if any, and what was asked for, if not all of it."""

    theory: Theory | None
    asked: tuple[Claim | Theory, ...] | None

    def claims(self, theory: Theory, parameters: Parameters) -> list[Claim]:
        claims: list[Claim] = []
        for item in (theory,) if self.asked is None else self.asked:
            claims += [_asked_for(item, parameters)] if isinstance(item, Claim) else _covering(item, parameters)
        return claims


def read_agenda(claims: object, theory: object = None) -> Agenda:
    """``claims`` is None, or any number of Claims, Theories, ids and ``file.py:name``."""
    chosen = None if theory is None else read_theory(theory)
    if claims is None:
        return Agenda(chosen, None)
    asked: list[Claim | Theory] = []
    for source in (claims,) if isinstance(claims, Theory) else several(claims):
        found = resolved(source)
        for item in found if isinstance(found, list | tuple) else [found]:
            if not isinstance(item, Claim | Theory) and not (isinstance(item, str) and found is source):
                raise InputError(f"{brief(source)} is not a wcc.Claim, a wcc.Theory or a claim's id")
            asked.append(find_claim(item, chosen) if isinstance(item, str) else item)
    owners = (theory_of(item) if isinstance(item, Claim) else item for item in asked)
    return Agenda(chosen or next(filter(None, owners), None), tuple(asked))


def _covering(theory: Theory, parameters: Parameters) -> list[Claim]:
    """A theory's claims about the method. For a variant, those whose hypotheses it changes are not applicable."""
    claims = []
    for claim in theory.claims:
        if (changes := claim.changes_in(parameters)) == ():
            claims.append(_as_known_for(claim, parameters))
        elif changes and claim.theory:  # an invariant of a hook that is gone is simply left out
            claims.append(_excluded(claim, parameters.method, changes))
    own = theory.own_claims
    if own and all(claim.changes_in(parameters) is None for claim in own):
        about = ", ".join(dict.fromkeys(str(method) for claim in own for method in claim.methods))
        raise InputError(f"the theory {theory.name} is about {about}, and this run of {parameters.method} is not")
    return claims


def _as_known_for(claim: Claim, parameters: Parameters) -> Claim:
    """A machine-checked theorem is about the methods that the claim names, and not about their variants."""
    named = parameters.method in map(str, claim.checked_for or claim.methods)
    return claim if named or not claim.checked_by else replace(claim, checked_by="")


def _excluded(claim: Claim, method: str, changes: tuple[str, ...]) -> Claim:
    def same_method(run: Evidence) -> None:
        raise NotApplicable(
            f"The method {method} has its own {' and '.join(changes)}, which the statement doesn't cover. "
            "Ask for it by its id to try it as a conjecture."
        )

    return replace(claim, hypotheses=[same_method], checked_by="")


def _asked_for(claim: Claim, parameters: Parameters) -> Claim:
    changes = claim.changes_in(parameters)
    if changes == ():
        return _as_known_for(claim, parameters)
    if claim.form == "descent" and parameters.directions != "descent":
        needs = "directions='descent'"
    elif parameters.design.is_variant:
        source = f"{claim.source}, as a conjecture for {parameters.method}"
        return replace(claim, standing=Standing.OPEN, source=source, checked_by="")
    else:
        needs = ", ".join(map(str, claim.methods))
    raise InputError(f"the claim {claim.id} is about {needs}, and this run of {parameters.method} is not")
