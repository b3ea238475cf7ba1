"""The zip for Windows computers that have no Python."""
