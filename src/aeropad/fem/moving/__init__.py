"""The Reynolds equation of a film whose counterface moves, or whose gap answers its pressure.

    div((h³ + 6 lambda pa h² / p) grad u - 12 mu U p h) = 24 mu d(p h)/dt,        u = p² - pa²

It is neither linear in u nor symmetric, so it takes Newton's method. Nothing here knows the
bearing: a pad and a journal differ only in their `Space` and in the gap that they give it.
"""
