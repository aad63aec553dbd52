from surveys.checks import season_warnings
from tests.seasons import make_season


def found(code, **files):
    """(file, row, message) of each warning of one kind in a season made of these rows."""
    warnings = season_warnings(make_season(**files))
    return [(warning.file, warning.row, warning.message) for warning in warnings if warning.code == code]


def fish(tag, sex="male", **columns):
    return {"tag": tag, "sex": sex, **columns}


def carcass(tag, sex="male", **columns):
    return fish(tag, sex, mark="tag", **columns)
