"""The pages of scan, optimise and tolerance."""
