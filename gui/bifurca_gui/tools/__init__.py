"""What a kind of structure adds to the window. No widgets."""
