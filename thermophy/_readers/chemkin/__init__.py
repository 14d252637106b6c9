"""CHEMKIN mechanisms with their thermo and transport files, and NASA Glenn thermo data."""
