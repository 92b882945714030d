"""Tests of wimax_dual alone."""
