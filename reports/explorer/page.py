"""An explorer as one HTML file that holds its data, its scripts and its style, and can fetch nothing.

templates/chart.umd.min.js is Chart.js, unmodified. docs/explorer.md says how to update it.
"""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from hashlib import sha256
from importlib.resources import files

import numpy as np
from jinja2 import Environment, StrictUndefined
from pydantic_core import to_json

from sojourn.common.phrases import Language, Text
from sojourn.estimation.exploration.cubes import MOST_CELLS, Cube, cubes_of
from sojourn.estimation.exploration.observations import Variable
from sojourn.reports.document.signer import Signer
from sojourn.reports.document.wording import SYNTHETIC, printable
from sojourn.reports.explorer.model import Explorer, Topic
from sojourn.reports.explorer.words import WORDS, variables_left_out

EXPLORER_FILE = "explore.html"
# Each uses only those before it.
_SCRIPTS = (
    "chart.umd.min.js",
    "basics.js",
    "intervals.js",
    "query.js",
    "figures.js",
    "columns.js",
    "charts.js",
    "table.js",
    "download.js",
    "controls.js",
    "main.js",
)
_SIGNIFICANT_DIGITS = 9
# A sum below this is rounded to zero.
_TINY = 1e-12


def explorer_page(explorer: Explorer, signer: Signer, lang: Language) -> bytes:
    """Fill templates/page.html. Its policy lets the browser run these scripts and this style, and load nothing."""
    templates = files("sojourn.reports.explorer") / "templates"
    scripts = [(templates / name).read_text("utf-8") for name in _SCRIPTS]
    style = (templates / "page.css").read_text("utf-8")
    policy = (
        f"default-src 'none'; script-src {' '.join(map(_digest, scripts))}; style-src {_digest(style)}; "
        "img-src data:; base-uri 'none'; form-action 'none'"
    )
    words = {key: printable(phrase, lang) for key, phrase in WORDS.items()}
    topics = [_topic_data(topic, MOST_CELLS // len(explorer.topics), lang) for topic in explorer.topics]
    data = to_json({"lang": lang, "synthetic": explorer.synthetic, "words": words, "topics": topics}).decode()

    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    page = environment.from_string((templates / "page.html").read_text("utf-8")).render(
        lang=lang,
        title=printable(explorer.title, lang),
        subtitle=" · ".join(printable(text, lang) for text in (signer.client, explorer.label, signer.author) if text),
        banner=printable(SYNTHETIC, lang) if explorer.synthetic else None,
        logo=b64encode(signer.logo.png).decode() if signer.logo else None,
        words=words,
        policy=policy,
        style=style,
        scripts=scripts,
        # With no "<" in it, no text of the user's can end the element that holds the data.
        data=data.replace("<", "\\u003c"),
    )
    return page.encode()


def _digest(source: str) -> str:
    return f"'sha256-{b64encode(sha256(source.encode()).digest()).decode()}'"


def _topic_data(topic: Topic, most_cells: int, lang: Language) -> dict[str, object]:
    """A topic as the scripts read it. They know a variable or a law by its position, and never by a user's word."""
    observations = topic.observations
    levels, cubes = cubes_of(observations, most_cells)
    shown = [variable for variable in observations.variables if levels.get(variable.name)]
    position = {variable.name: number for number, variable in enumerate(shown)}
    variables = [_variable_data(topic, variable, levels[variable.name], lang) for variable in shown]
    varying = [variable.name for variable in observations.variables if np.ptp(variable.codes) > 0]
    left_out = [name for name in [*varying, *observations.left_out] if name not in position]
    cautions = list(topic.cautions)
    if left_out:
        cautions.append(variables_left_out([topic.variables[name] for name in left_out]))
    laws = [topic.laws[name] for name in observations.laws]
    return {
        "title": printable(topic.title, lang),
        "isMean": observations.squares is not None,
        "rate": printable(topic.rate, lang),
        "exposure": printable(topic.exposure, lang),
        "actual": printable(topic.actual, lang),
        "variables": variables,
        "laws": [{"title": printable(law.title, lang), "role": law.role} for law in laws],
        "opensOn": [position[name] for name in topic.opens_on if name in position],
        "explanations": [printable(text, lang) for text in topic.explanations],
        "cautions": [printable(text, lang) for text in cautions],
        "cubes": [_cube_data(cube, position) for cube in cubes],
    }


def _variable_data(topic: Topic, variable: Variable, levels: Sequence[Text], lang: Language) -> dict[str, object]:
    return {
        "title": printable(topic.variables[variable.name], lang),
        "levels": [printable(level, lang) for level in levels],
        "isOrdered": variable.is_ordered,
        "isDuration": variable.name == topic.duration,
    }


def _cube_data(cube: Cube, position: dict[str, int]) -> dict[str, object]:
    return {
        "codes": {position[name]: codes.tolist() for name, codes in cube.codes.items() if name in position},
        "sums": _sums_data(cube.sums),
        "laws": [_sums_data(law) for law in cube.laws.values()],
        "isComplete": cube.is_complete,
    }


def _sums_data(sums: Mapping[str, np.ndarray]) -> dict[str, list[float]]:
    return {name: _rounded(values) for name, values in sums.items()}


def _rounded(values: np.ndarray) -> list[float]:
    """To nine significant digits, which halves the size of the page.

    >>> _rounded(np.array([1234.56789012, 0.0, -2 / 3])), _rounded(np.array([3.0, 40.0]))
    ([1234.56789, 0.0, -0.666666667], [3, 40])
    """
    if (values % 1 == 0).all():
        return values.astype(int).tolist()
    magnitude = np.floor(np.log10(np.maximum(abs(values), _TINY)))
    scale = 10 ** (_SIGNIFICANT_DIGITS - 1 - magnitude)
    return np.where(abs(values) < _TINY, 0, np.rint(values * scale) / scale).tolist()
