"""The tests of nr_receiver, by what they are about."""
