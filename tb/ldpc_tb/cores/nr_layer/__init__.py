"""nr_layer: one whole layer a clock, after Cui et al. (2021)."""
