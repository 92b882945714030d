"""What a regression found: stored, merged, judged against the gates, and shown."""
