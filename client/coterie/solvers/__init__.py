"""Solvers: arrays and a deadline in, groups and a bound out. They do no I/O."""
