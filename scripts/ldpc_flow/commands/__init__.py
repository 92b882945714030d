"""The subcommands of `ldpc`; see `ldpc_flow.cli`."""
