"""Where and how long work runs: workers, progress bars and forked processes."""
