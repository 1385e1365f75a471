"""The reversed lip seal of a pneumatic cylinder."""
