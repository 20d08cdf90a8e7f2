"""What the workbenches of plates and sandwich panels share."""
