"""The tests that every core must pass. Tests of one core are in its package."""
