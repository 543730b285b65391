"""What people touch: commands, console, protocols, sessions and reports."""
