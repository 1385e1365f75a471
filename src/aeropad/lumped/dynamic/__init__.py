"""The dynamic network, and any film in time: under a given motion, or carrying a mass."""
