"""The peregon command, one file a subcommand."""
