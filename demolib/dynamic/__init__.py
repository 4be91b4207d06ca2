"""Populations whose rates change, in ways that can be solved exactly."""

from demolib.dynamic._model import Model

__all__ = [
    "Model",
]
