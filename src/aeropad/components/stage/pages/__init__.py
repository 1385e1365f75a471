"""The pages of the stage commands."""
