"""The measurements behind docs/papers.md, and the page itself. One module for each paper."""
