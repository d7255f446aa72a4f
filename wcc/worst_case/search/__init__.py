"""`wcc search`: three ways to propose functions that break a claim, and the loop that takes turns among them."""
