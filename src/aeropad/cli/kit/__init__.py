"""What the commands share: their options, the values of those, and printing."""
