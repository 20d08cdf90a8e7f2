"""The workbench of sandwich panels."""
