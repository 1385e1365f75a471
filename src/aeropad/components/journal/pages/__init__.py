"""The pages of a journal bearing."""
