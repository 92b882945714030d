"""nr_receiver: the whole receiver of NR code blocks, around an nr_serial."""
