"""Weights as the caller gave them, and the exact integers that the engines work on."""
