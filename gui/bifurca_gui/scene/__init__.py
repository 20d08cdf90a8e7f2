"""What is drawn, as geometry and as PyVista actors. No widgets."""
