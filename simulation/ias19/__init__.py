"""Employee benefits under IAS 19, by the projected unit credit method. See docs/valuation.md.

To follow a valuation, read in this order:

    valuation.py      The steps of a run, from the files to the result.
    basis/            The assumptions and the plans, once their files are read.
    benefits/         What each plan promises to each person, and when it is paid.
    obligation.py     The present values: PVFB, DBO, service cost and interest.
    roll_forward.py   From last year's obligation to this year's, line by line. It draws on year/.
    analyses/         Sensitivities, alternatives, estimation error, funding, and one person's working.
    results/          The tables and the summary.
    checks/           What is refused or warned of. The wording is in messages/.
"""
