"""The report of `predict`."""

from support import DATA
from support.reports import assert_fit_for_a_client, client_text, texts_of

from sojourn.bundle.archive import load_bundle
from sojourn.fixtures import synthetic_census
from sojourn.reports.predictions import predictions_report
from sojourn.settings.workforce import PredictSettings
from sojourn.simulation.workforce.predictions import predict_with


def test_it_names_the_models_the_year_and_the_bundle():
    bundle = load_bundle(DATA / "format-1/workforce.bundle")
    census = synthetic_census(200).query("year == 2024").assign(company="S01")
    settings = PredictSettings.parse({"model": {"turnover": "boosting"}})
    document = predictions_report(predict_with(bundle, census, settings), settings, synthetic=True)
    assert_fit_for_a_client(document, ["warnings", "data"])
    assert "Turnover (gradient boosting)" in client_text(document)
    assert "2024" in client_text(document).splitlines()
    assert bundle.digest in texts_of(document.reproduction[-1])
