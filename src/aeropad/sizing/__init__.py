"""From a requirement to a pad: scans, optima and tolerances over any key of a study."""
