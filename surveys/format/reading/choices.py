"""The name under which 0.2.0's `read_season` took a recipe."""

from surveys.format.reading.recipe import Filter, Recipe

__all__ = ["Choices", "Filter"]

Choices = Recipe
