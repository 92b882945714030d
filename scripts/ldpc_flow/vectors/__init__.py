"""Hex vectors for other simulators: their export, their replay, and the committed set."""
