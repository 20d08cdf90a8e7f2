"""The command line, the window and the figures. Nothing here is public but the `bifurca` command."""
