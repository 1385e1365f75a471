"""Studies, the four stages, the cache and the workers. It knows no component."""
