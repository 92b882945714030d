"""Mutation testing: small faults put into the RTL, to measure what the tests catch."""
