"""Each question's flow: validate, extract, solve, check, and build the result."""
