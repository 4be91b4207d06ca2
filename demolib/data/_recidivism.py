"""Individual survival times with covariates, for Cox regression."""

import pandas as pd

from demolib.data import _files


def recidivism() -> pd.DataFrame:
    """Weeks to arrest for 432 people released from Maryland prisons (Rossi, Berk and Lenihan 1980).

    ``week`` is the week of the first arrest where ``arrest`` is 1; the others are censored at week
    52. ``fin`` is 1 for the half chosen at random to get financial aid. ``age`` is in years at
    release and ``prio`` counts prior convictions. The rest are 1 or 0: ``race`` (Black), ``wexp``
    (had worked full time), ``mar`` (married) and ``paro`` (released on parole).

    >>> print(recidivism().arrest.sum())
    114
    """
    credit = (
        "P. H. Rossi, R. A. Berk and K. J. Lenihan (1980), Money, Work, and Crime, as distributed "
        "in lifelines, copyright 2017 Cameron Davidson-Pilon (MIT licence)."
    )
    return _files.credited(_files.stored("recidivism.csv"), credit)
