"""Where work runs: this process, local workers or a cluster, through the cache."""
