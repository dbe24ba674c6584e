"""Other ways to the same numbers, which the tests and benchmarks compare with."""
