"""Reads files as people really save them, knowing nothing of networks."""
