"""The four analyses of a valve-compensated pad, from a study with a [valve] section."""
