"""A stage: a rigid carriage on several pads."""
