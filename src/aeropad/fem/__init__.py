"""Meshes and finite-element solutions of the Reynolds equation."""
