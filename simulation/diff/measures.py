"""The amounts on which a change of laws can be priced: a reserve, an obligation, or a scheme's flows.

Each values the same records under whatever bundle it is given. See docs/refit.md.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from sojourn.bundle.archive import Bundle
from sojourn.common.notices import Notice, quiet
from sojourn.records.files.sources import Source
from sojourn.records.files.toml_files import read_toml
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.projection import ProjectSettings
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.diff import messages
from sojourn.simulation.ias19.basis.currency import currency_of_basis
from sojourn.simulation.ias19.basis.loading import BasisSource, load_basis
from sojourn.simulation.ias19.valuation import value_with
from sojourn.simulation.pensions.currency import currency_of_scheme
from sojourn.simulation.projection.inputs import ScenarioSource, load_inputs, without_reforms
from sojourn.simulation.projection.projection import projected
from sojourn.simulation.reserves.valuation import reserve_with

# Amounts by their name in worth.csv, such as "dbo" and "service_cost".
Amounts = dict[str, float]
# A count that goes with the reserve: a law that values more claims gives a larger total for that reason alone.
CLAIMS_NOT_VALUED = "claims_not_valued"
USUAL_CURRENCY = "EUR"


@dataclass(frozen=True)
class Measure:
    """A valuation of fixed records, as a function of the laws.

    Attributes:
        command: The fit whose laws it reads: "maintenance", "workforce" or "transitions".
        amounts: Values the records under a bundle.
        notices: What the user must know of how it is valued.
        currency: Gives what its amounts are in, unless a signer says otherwise. It takes a bundle that has been priced.
    """

    command: str
    amounts: Callable[[Bundle], Amounts]
    notices: tuple[Notice, ...] = ()
    currency: Callable[[Bundle], str] = lambda bundle: USUAL_CURRENCY


def reserve_measure(claims: Source, settings: ReserveSettings) -> Measure:
    """The reserve for these open claims, margin included.

    The readings of `--adopt` are left out. One that is found in one fit and not in the other would pass for a change
    of law.
    """
    plain_settings = settings.model_copy(update={"quantiles": (), "payments": None, "adopt": ()})

    def amounts(bundle: Bundle) -> Amounts:
        result = reserve_with(bundle, claims, plain_settings, with_alternatives=False).result
        return {"reserve": result.total, CLAIMS_NOT_VALUED: result.summary["not_valued"]}

    notices = (messages.compared_without_adopting(settings.adopt),) if settings.adopt else ()
    return Measure("maintenance", amounts, notices)


def obligation_measure(census: Source, basis: BasisSource, settings: ValueSettings) -> Measure:
    """The DBO and the service cost of this census. Each bundle stands for those that the basis names."""
    plain_settings = settings.model_copy(update={"sensitivities": False, "explain": (), "opening_basis": None})

    def amounts(bundle: Bundle) -> Amounts:
        if not load_basis(basis, plain_settings, bundle).replaced:
            raise messages.basis_takes_no_law()
        valuation = value_with(census, basis, plain_settings, quiet, laws=bundle, with_alternatives=False)
        summary = valuation.result.summary
        return {"dbo": summary["dbo"], "service_cost": summary["service_cost"]}

    def currency(bundle: Bundle) -> str:
        return currency_of_basis(load_basis(basis, plain_settings, bundle).basis)

    return Measure("workforce", amounts, currency=currency)


def flows_measure(scenario: ScenarioSource, settings: ProjectSettings) -> Measure:
    """The pensions and the contributions of this scenario, summed to its horizon in constant prices.

    They are not discounted, and only its reference variant is run. Every run has the same seed, and so the same draws.
    """

    def amounts(bundle: Bundle) -> Amounts:
        inputs = without_reforms(load_inputs(scenario, settings, quiet, bundle))
        flows = projected(inputs, settings, quiet).result.flows
        return {
            "pensions": float(flows["pensions_constant"].sum()),
            "contributions": float(flows["contributions_constant"].sum()),
        }

    def currency(bundle: Bundle) -> str:
        written = scenario if isinstance(scenario, Mapping) else read_toml(Path(scenario), "scenario")[0]
        return currency_of_scheme(written.get("scheme"))

    return Measure("transitions", amounts, currency=currency)
