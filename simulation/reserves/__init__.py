"""Reserves for open claims. See docs/reserves.md.

To follow a figure, start at `valuation.py`, which gives the formula. The other modules are best read in this order:

    inputs.py, basis.py      the files and the law that are used
    portfolio.py             each claim's last paid day and its status
    cohorts.py               the value of the days of benefit left, and their cash flows
    invalidity.py            annuities in payment
    pending_invalidity.py    annuities that may follow an incapacity
    corrections.py           late closures and the trend, which alternatives.py prices
    uncertainty.py           quantiles of the total
    chain_ladder.py          the cross-check on past payments
    checks.py, results.py    the warnings and the tables
"""
