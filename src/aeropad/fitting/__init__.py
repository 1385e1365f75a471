"""Identification, validation and calibration."""
