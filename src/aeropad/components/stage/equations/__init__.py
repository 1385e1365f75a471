"""The carriage at rest, in small vibrations and in time."""
