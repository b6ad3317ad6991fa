"""The ``enron`` loader: who writes to whom, from mail or from the SNAP edge list."""
