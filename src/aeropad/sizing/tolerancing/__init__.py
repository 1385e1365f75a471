"""`tolerance`: the effect of each cause, and the spread of them all together."""
