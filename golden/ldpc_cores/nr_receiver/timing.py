def period(*a): return 0
