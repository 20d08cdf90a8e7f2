"""A member as ordinary shell elements, with its supports and loads at their nodes."""
