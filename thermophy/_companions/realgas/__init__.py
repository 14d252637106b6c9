"""The Redlich-Kwong equation behind `thermophy.realgas`."""
