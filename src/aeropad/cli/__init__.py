"""The commands. Each module has `register(app)`, and imports heavy packages only when it runs."""
