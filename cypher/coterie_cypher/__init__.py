"""Coterie's Cypher statements, and the one gateway through which they reach Neo4j."""
