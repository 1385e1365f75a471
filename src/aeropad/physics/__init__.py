"""Gas, restrictors, pad geometry and operating points, in SI units and absolute pressures."""
