"""A journal's film is a rectangle rolled up: a place on it is R angle + i z.

The angle runs from +x toward +y, and the shaft turns that way. An offset or a force in the plane
of the bearing is the complex number x + i y.
"""
