"""Inch units for people, derived from the SI wording of sentences, tables and charts."""
