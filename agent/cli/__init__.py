"""The `showtell` command."""
