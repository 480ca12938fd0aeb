"""The schemes that a scenario may name."""

from sojourn.simulation.pensions.cnracl.scheme import Cnracl
from sojourn.simulation.pensions.general.scheme import General
from sojourn.simulation.pensions.oasdi.scheme import Oasdi
from sojourn.simulation.pensions.scheme import Scheme

SCHEMES: dict[str, type[Scheme]] = {"cnracl": Cnracl, "general": General, "oasdi": Oasdi}
