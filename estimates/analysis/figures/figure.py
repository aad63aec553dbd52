from typing import NamedTuple

FIGURE_SEXES = ("male", "female", "jack", "adult", "")


class Figure(NamedTuple):
    quantity: str
    area: str
    sex: str
    group: str
    value: float
