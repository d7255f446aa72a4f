"""One replay: run a method on values that are only partly known, and follow both ways where a comparison is open.

`unknowns` are such values, and `facts` what a comparison says of them. `replaying` runs any method on them. With a
log's rounded values that is the audit, in `logs`; with nothing known of the values, it is `wcc.prove`.

`specification` checks the paper's own methods, in every verification and on logs of millions of rows.
"""
