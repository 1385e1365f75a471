"""The valve's pages."""
