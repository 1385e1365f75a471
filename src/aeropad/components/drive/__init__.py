"""Mechanisms that move a carriage: motion laws, cams, cranks, linkages and indexers."""
