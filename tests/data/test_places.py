import pytest

from demolib import data
from demolib.data import _places


@pytest.mark.parametrize(
    ("typed", "place"),
    [
        ("U.S.A.", "United States"),
        ("united_states", "United States"),
        ("uk", "United Kingdom"),
        ("Russian Federation", "Russia"),
        ("Republic of Korea", "South Korea"),
        ("Viet Nam", "Vietnam"),
        (" COTE D’IVOIRE ", "Côte d'Ivoire"),
        ("turkiye", "Türkiye"),
        ("The Gambia", "Gambia"),
        ("St. Kitts & Nevis", "Saint Kitts and Nevis"),
        ("NA", "Namibia"),
        ("deu", "Germany"),
    ],
)
def test_names_as_people_type_them(typed, place):
    assert set(data.fertility(typed, 2000).place) == {place}


def test_no_name_or_code_leads_to_another_place():
    table = data.places().set_index("place", drop=False)
    for column in ("place", "iso2", "iso3", "un_name"):
        for place, name in table[column].dropna().items():
            assert name == "Micronesia" or _places.resolve(name) == place
    assert {*_places._ALIASES, *_places._LOOSE_NAMES} <= set(table.place)


@pytest.mark.parametrize(
    ("typed", "suggested"),
    [
        ("Phillipines", "'Philippines'"),
        ("Korea", "'North Korea' or 'South Korea'"),
        ("Micronesia", ".*'Federated States of Micronesia'"),
        ("England", "'United Kingdom'"),
        ("Holland", "'Netherlands'"),
    ],
)
def test_a_near_miss_gets_suggestions(typed, suggested):
    with pytest.raises(ValueError, match=f"{typed}.*Did you mean {suggested}"):
        data.fertility(typed)


@pytest.mark.parametrize("typed", ["", "xyzzy"])
def test_an_unknown_name_points_to_the_list(typed):
    with pytest.raises(ValueError, match=r"'\. dl.data.places\(\) lists"):
        data.fertility(typed)
