"""Study files, stages, the cache and the command line."""
