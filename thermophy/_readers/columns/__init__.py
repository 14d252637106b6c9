"""Text files with a column for each quantity: CSV and its relatives."""
