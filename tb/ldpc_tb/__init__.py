"""The verification environment: one pyuvm testbench, configured by the design."""
