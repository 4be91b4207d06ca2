"""One set of place names for all the United Nations series, and the other names people use."""

import unicodedata
from difflib import get_close_matches
from functools import cache

import pandas as pd

from demolib.data import _files

_FILE = "wpp-places.csv"
_ALIASES = {
    "Cabo Verde": ["Cape Verde"],
    "Congo": ["Republic of the Congo", "Republic of Congo", "Congo-Brazzaville"],
    "Côte d'Ivoire": ["Ivory Coast"],
    "Czechia": ["Czech Republic"],
    "Democratic Republic of the Congo": ["DRC", "DR Congo", "Congo-Kinshasa"],
    "Eswatini": ["Swaziland"],
    "Falkland Islands (Malvinas)": ["Falkland Islands"],
    "Laos": ["Lao PDR"],
    "Macao": ["Macau"],
    "Myanmar": ["Burma"],
    "North Korea": ["Democratic People's Republic of Korea", "DPRK"],
    "North Macedonia": ["Macedonia"],
    "Slovakia": ["Slovak Republic"],
    "Timor-Leste": ["East Timor"],
    "Türkiye": ["Turkey"],
    "United Arab Emirates": ["UAE"],
    "United Kingdom": ["UK"],
}
# Suggested, never substituted: these do not cover the same ground as the country in the data.
_LOOSE_NAMES = {
    "Netherlands": ["Holland"],
    "United Kingdom": [
        "England",
        "England and Wales",
        "Great Britain",
        "Northern Ireland",
        "Scotland",
        "Wales",
    ],
    "United States": ["America"],
}


def _key(name: str) -> str:
    """A name without its case, accents, punctuation, spaces and articles."""
    words = unicodedata.normalize("NFKD", name).casefold().replace("&", " and ").split()
    words = ["saint" if word in ("st", "st.") else word for word in words if word != "the"]
    return "".join(letter for letter in "".join(words) if letter.isalnum())


@cache
def _names() -> dict[str, str]:
    """The place that each key stands for."""
    table = _files.stored(_FILE).set_index("place", drop=False)
    # The UN's "Micronesia" is the region, though most people mean the country.
    official = table["un_name"][table["un_name"] != "Micronesia"]
    given = pd.concat([table["iso2"], table["iso3"], official, table["place"]]).dropna()
    aliases = [(place, alias) for place, names in _ALIASES.items() for alias in names]
    return {_key(name): str(place) for place, name in [*given.items(), *aliases]}


def usual_name(place: object) -> str:
    """The same text for all the names of a place, even of one that the data lack."""
    key = _key(str(place))
    return _names().get(key, key)


def resolve(place: str) -> str:
    """The name under which the data list a place. A near miss is never taken as a match."""
    if not isinstance(place, str):
        raise ValueError(f"place is {place!r}; give one name, such as 'Japan'.")
    key = _key(place)
    if key in _names():
        return _names()[key]
    known = {name: found for name, found in _names().items() if len(name) > 3}
    known |= {_key(name): found for found, names in _LOOSE_NAMES.items() for name in names}
    near = get_close_matches(key, known, cutoff=0.75)
    if len(key) > 3:
        near += sorted((name for name in known if key in name), key=len)
    guesses = list(dict.fromkeys(known[name] for name in near))[:4]
    guess = f" Did you mean {' or '.join(map(repr, guesses))}?" if guesses else ""
    raise ValueError(f"No place is called {place!r}.{guess} dl.data.places() lists them all.")


def places() -> pd.DataFrame:
    """The countries, areas and regions in the United Nations series.

    ``place`` is the name used in all of them, and ``kind`` is ``"country"`` (or area) or
    ``"region"`` (any group of countries, up to the world). ``un_name``, ``iso2``, ``iso3`` and
    common names such as ``"UK"`` are accepted as well, whatever their case and accents.

    Every place has :func:`fertility` and :func:`yearly_population`. Those marked ``has_mortality``
    also have :func:`mortality`, :func:`population` and :func:`crude_rates`.

    >>> places().query("iso3 == 'KOR'").place.item()
    'South Korea'
    """
    return _files.credited(_files.stored(_FILE), _files.wpp_credit(2022))
