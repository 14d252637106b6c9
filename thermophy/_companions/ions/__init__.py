"""The drift tables and the momentum-transfer theory behind `thermophy.ions`."""
