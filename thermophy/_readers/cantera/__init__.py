"""Cantera's YAML files, and its Solution objects."""
