"""What stands between the gateway and the user's function. No method knows of it.

gateway → `terms` (signs, log scale) → `ledger` (what is paid for) → `workers` → `simulation` (constraints, objective)

`keywords` reads what the user asks for, and `access` puts the layers of one run together.
"""
