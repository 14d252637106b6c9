"""The data and correlations behind `thermophy.therapeutic`."""
