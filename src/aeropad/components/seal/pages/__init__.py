"""The seal's pages. Each is laid out from the command's own JSON and CSV content."""
