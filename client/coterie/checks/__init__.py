"""Checks each group against its question, with code that shares nothing with the solvers."""
