"""The `evoke` command, one module per subcommand."""
