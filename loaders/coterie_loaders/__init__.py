"""Readers that turn files into tidy tables, and the one path that writes those into Neo4j."""
