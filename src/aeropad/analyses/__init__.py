"""What can be asked of one pad. Each command is one function here, in SI units."""
