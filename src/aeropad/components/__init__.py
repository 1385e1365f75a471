"""The parts of a machine beyond one pad, each whole in one folder."""
