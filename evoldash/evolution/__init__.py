"""Inputs, theories, evolution operators and the inversion of evolved moments."""
