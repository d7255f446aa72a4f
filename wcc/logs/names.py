"""What the name of a column suggests. Each pattern is for a name's `spelling`."""

import re

_UNIT = r"(?: ?[\[(].*[\])])?"
_INDEX = rf"[ _.-]?[\[({{]?(\d+)[\])}}]?{_UNIT}"
_ANY_INDEX = rf"(?:{_INDEX}|{_UNIT})"

# In order of preference. The group is the key by which such columns are sorted.
VARIABLES = (rf"(?:x|var|variable|param|parameter|input){_INDEX}", r"params[ _](.+)")
OBJECTIVES = (
    rf"(?:f|obj|objective|fun|fval|output|obj_fn|response_fn){_INDEX}",
    r"values[ _](.+)",
    rf"y{_INDEX}",
    r"(?:f|f\(x\)|obj|objective|fun|fval|value|obj_fn|raw_y)()",
    r"value_.+()",
)
LETTER = r"([xyz])"  # a variable, but one that may have others beside it
MEANINGLESS = r"(?:var|v|col|column) ?\d+"  # as MATLAB, R and spreadsheets name all the columns of a matrix

OPTUNAS_CONSTRAINT = r"system_attrs_constraints(?::.*)?"
CONSTRAINT = (
    rf"g{_INDEX}|(?:cons?|cstr|constr|constraints?|ineq|(?:nln_|lin_)?ineq_con|cv|maxcv|(?:constraint[ _])?violation)"
    rf"{_ANY_INDEX}|{OPTUNAS_CONSTRAINT}"
)
PERHAPS_CONSTRAINT = (
    rf"(?:c|g|h|eq|ceq|(?:nln_|lin_)?eq_con){_ANY_INDEX}|(?!user_attrs_).*(?:constr|violat|feasib).*|[gc]\(x\)"
    r"|(?:cons?|g)_.+|.+_con"
)

STATE = r"state|status"
FEASIBLE, INFEASIBLE, FAILED = r"(?:is[ _]?)?feas(?:ible)?", r"(?:is[ _]?)?infeasible", r"(?:has[ _])?failed"
RUN = (
    r"(?:run|rep|replicate|repetition|seed|instance|study|problem|algo|algorithm|solver|optimi[sz]er|method)"
    r"(?:[ _]?(?:id|no|nr|number|name))?"
)
RUN_TITLE = r"\W*(?:run|replicate|repetition|seed)[ #:=]*\d+(?: ?(?:of|/) ?\d+)?\W*"  # a line between the rows

# These count evaluations, in order of preference. A row's label does so only if its values look the part.
COUNTERS = (
    r"(?:(?:n|num|no\.?|total|#|f|func?|function|bb)[ _.-]?(?:of )?){0,2}eval(?:s|uations?)?"
    r"(?:[ _.]?(?:id|idx|index|no\.?|nr\.?|num|number|count|counter|#))?"
    r"|nfe?|n?_?fevs?|fes?|bbe|f(?:unc)?[ _-]?count|(?:n_?)?calls?",
    r"number|trial(?:[ _]?(?:id|no|number|index))?",
)
TABLE_INDEX = r"|index|unnamed.*"
ROW_LABEL = rf"{TABLE_INDEX}|#|id|no\.?|nr\.?|row"
ITERATION = r"(?:n_?)?(?:it|iter|gen)(?:s|ation|eration)?"
BOOKKEEPING = "|".join(
    (*COUNTERS, ROW_LABEL, ITERATION, RUN, r"datetime.*|timestamp|duration|(?:user|system)_attrs_.*|interface")
)
PERHAPS_BOOKKEEPING = r"i|k|.*(?:time|duration|elapsed|seconds).*"

_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def spelling(name: str) -> str:
    return " ".join(name.lower().translate(_SUBSCRIPTS).split())


def is_named(name: str, *patterns: str) -> bool:
    return any(re.fullmatch(pattern, spelling(name)) for pattern in patterns)


def is_known_name(name: str) -> bool:
    """Whether a line with this cell is likely to be a header."""
    return is_named(name, *VARIABLES, LETTER, *OBJECTIVES, COUNTERS[0])


def is_numbered(names: tuple[str, ...]) -> bool:
    """Whether these names show their own order, as x1, x2 and x, y do."""
    stems = {re.sub(rf"{_INDEX}$", "#", spelling(name).removeprefix("params_")) for name in names}
    return len(stems) == 1 or stems <= set("xyz")
