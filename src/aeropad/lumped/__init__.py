"""Lumped models of pads and valves, which need no mesh."""
