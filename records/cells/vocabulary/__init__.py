"""The headers and the words that French extracts use, with a module for each kind of file.

Each module has `HEADERS`, which gives the usual headers of each field beside its own name, and `LAST_RESORT`, which
gives those that are tried only where a file has none of the usual ones. Its other tables give, for a value that Sojourn
uses, the words that mean it in a cell. Case, accents and punctuation do not matter. Nor, in a header, do small words
such as "de", "du" and "la".
"""

from sojourn.records.cells.vocabulary import careers, census, claims, common, ias19, tables

HEADERS = claims.HEADERS | common.HEADERS | census.HEADERS | ias19.HEADERS | careers.HEADERS | tables.HEADERS
LAST_RESORT = (
    claims.LAST_RESORT
    | common.LAST_RESORT
    | census.LAST_RESORT
    | ias19.LAST_RESORT
    | careers.LAST_RESORT
    | tables.LAST_RESORT
)
