"""The seal's forces and leak, in SI units. Pressures here are gauge ones."""
