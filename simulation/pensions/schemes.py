"""The schemes that a scenario may name."""

from typing import Any

from sojourn.simulation.pensions.cnracl.scheme import Cnracl
from sojourn.simulation.pensions.general.scheme import General
from sojourn.simulation.pensions.oasdi.scheme import Oasdi

SCHEMES: dict[str, Any] = {"cnracl": Cnracl, "general": General, "oasdi": Oasdi}
