"""The dynamic network: its fields, its points, and its errors against the finite elements."""
