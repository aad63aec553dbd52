"""Petersen's estimate with each fish weighted by its own chances of being tagged and of being found.

docs/methods/recommended.md gives the mathematics. Steps and equations are cited here by their numbers there.
The modules, in the order in which they work:

    study       the tags and the carcasses, as arrays
    recording   makes the records of marked and unmarked carcasses alike
    cells       groups fish that are alike in reach, period, sex and length class
    pairs       joins each recovered mark's tag cell to its carcass cell
    terms       describes each cell by the columns of a regression
    chances     fits the chance of being found, and the chance of being tagged
    estimate    turns the two fits into an estimate, and a weight for each carcass
    replicates  gives the estimate's error and limits
    unevenness  tests whether the samples were uneven, for the verdict
"""
