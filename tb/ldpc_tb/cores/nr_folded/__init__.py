"""nr_folded: 64 whole checks a clock with a grouped search, after Lin, Wang and Lu (2021)."""
