"""The commands: each module holds one, in a function of its own name."""
