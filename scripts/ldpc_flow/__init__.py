"""The `ldpc` command, and the tool flows behind it. The command line is its only interface."""
