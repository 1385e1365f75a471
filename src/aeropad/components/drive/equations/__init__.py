"""The drives' kinematics and dynamics, in SI units and radians."""
