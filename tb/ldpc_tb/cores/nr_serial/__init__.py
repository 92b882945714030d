"""The block-serial decoder for all NR codes."""
