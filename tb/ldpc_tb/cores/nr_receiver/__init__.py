"""The verification of nr_receiver."""
