"""Charts of distributions and observables."""
