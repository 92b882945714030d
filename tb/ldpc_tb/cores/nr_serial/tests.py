"""Tests of nr_serial alone."""
