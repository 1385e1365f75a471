"""Models as source code and as FMUs. The templates mirror `physics` and `lumped` line by line."""
