"""`optimise`: the problem, its search, and what the answer rests on."""
