"""The widgets. Each shows the document and asks it for changes; none knows another kind of structure."""
