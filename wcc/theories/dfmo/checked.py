"""The claims that have a theorem in Coq. `make proofs` fails if one named here is not proved there.

theory/machine-checked.md says what the theorems assume.
"""

# The theorems are about these alone. A claim that also lists "dms" or "spread" has only a proof in prose for them.
METHODS = ("strong", "light", "min", "max")

_ONE_FORM = {
    "prop-1": "prop_1",
    "prop-2-repaired": "prop_2_repaired",
    "prop-3": "prop_3",
    "prop-4": "prop_4",
    "prop-4-sum": "prop_4_sum",
    "prop-5-step-repaired": "prop_5_step_repaired",
    "prop-5-finite": "prop_5_repaired",
    "prop-7": "prop_7",
    "prop-8": "prop_8",
    "prop-8-sum": "prop_8_sum, prop_8_linked",
    "prop-12": "prop_12",
    "prop-12-sum": "prop_12_sum",
    "prop-13-finite": "prop_13",
    "prop-15": "prop_15",
    "t1": "t1",
    "prop-9-finite": "prop_9_repaired",
    "prop-16-repaired": "prop_16_repaired",
    "prop-2-sharp": "prop_2_sharp",
    **dict.fromkeys(("sharp-centres", "sharp-centres-muD"), "s4_strong, s4_min"),
    **dict.fromkeys(("sharp-lists", "sharp-lists-muD"), "s4_lists"),
    **{f"prop-{number}-sharp": f"prop_{number}_sharp" for number in (3, 4, 7, 8, 12, 15)},
}
_EVERY_FORM = {
    "prop-5-repaired": "prop_5_repaired",
    "prop-5-skipping": "prop_5_skipping",
    "remark-2-repaired": "remark_2_repaired",
    "prop-6-repaired": "prop_6_repaired",
    "prop-9-repaired": "prop_9_repaired",
    "prop-9-any-steps": "prop_9_any_steps",
    "prop-10-repaired": "prop_10_repaired",
    "prop-11-repaired": "prop_11_repaired",
    "prop-17-repaired": "prop_17_repaired",
    "prop-18-repaired": "prop_18_repaired",
    "prop-13": "prop_13",
    "prop-14-repaired": "prop_14_repaired",
    "t2-iterations": "t2_light_iterations",
    "t2-evaluations": "t2_light_evaluations",
    "t2-max-iterations": "t2_max_iterations",
    "t2-max-evaluations": "t2_max_evaluations",
    "sharp-iterations": "s3_iterations",
    "sharp-evaluations": "s3_evaluations",
}

THEOREMS: dict[str, str] = _ONE_FORM | {
    id + form: theorem for id, theorem in _EVERY_FORM.items() for form in ("", "-muD", "-descent")
}

# The theorems that negate a claim as printed.
REFUTATIONS: dict[str, str] = {
    id: "not_" + id.replace("-", "_") for id in ("prop-2", "prop-5", "remark-2", "prop-6", "prop-14", "prop-16")
}
