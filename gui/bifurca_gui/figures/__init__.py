"""Charts, sketches, exported figures and reports. No widgets."""
