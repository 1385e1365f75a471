"""Aerostatic pads from a finite-element map to a validated lumped model."""
