"""Turns formulas into Python functions, orders them and runs them."""
