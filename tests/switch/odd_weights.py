"""Weights of a program's own classes."""

import enum


class Pair:
    """A weight with only + and <."""

    def __init__(self, *parts):
        self.parts = parts

    def __add__(self, other):
        return Pair(*map(sum, zip(self.parts, getattr(other, "parts", (0, 0)), strict=True)))

    def __lt__(self, other):
        return self.parts < getattr(other, "parts", (other, 0))

    def __eq__(self, other):
        return self.parts == getattr(other, "parts", None)

    def __repr__(self):
        return f"Pair{self.parts}"

    __radd__, __hash__ = __add__, None


class Bottleneck(float):
    def __add__(self, other):
        return Bottleneck(max(self, other))

    __radd__ = __add__


class Level(enum.IntEnum):
    LOW = -1
