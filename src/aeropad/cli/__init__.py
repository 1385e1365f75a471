"""The commands. Each imports its heavy packages when it runs, so that --help is instant."""
