"""Raw laws against pandas + lifelines. Run it alone on the machine: python benchmarks/maintenance.py"""

import sys
import timeit
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import measure, write_extract

SIZE = 1_600_000
OPTIONS = ["--by", "risk,employer", "--observed-to", "2025-12-31", "--no-report"]


def whole_process(folder: Path) -> None:
    claims = folder / "claims.csv"
    command = [sys.executable, "-m", "sojourn", "maintenance", claims, "--out", folder / "out", *OPTIONS]
    write_extract("synthetic_claims", SIZE, claims)
    script = [sys.executable, Path(__file__).with_name("peer_maintenance.py"), claims, folder / "peer.csv"]
    ours, peer = measure(7, command, script)
    print(f"1.6 million claims: Sojourn {ours[0]:.2f} s, {ours[1]:.0f} MB; peer {peer[0]:.2f} s, {peer[1]:.0f} MB")
    print(f"  time ratio {ours[0] / peer[0]:.2f}")
    (folder / "out" / "maintenance.csv").replace(folder / "ours.csv")

    write_extract("synthetic_claims", 10 * SIZE, claims)
    (large,) = measure(3, command)
    print(
        f"16 million claims: {large[0]:.2f} s (x{large[0] / ours[0]:.1f}), {large[1]:.0f} MB "
        f"(x{large[1] / ours[1]:.1f})"
    )


def agreement(folder: Path) -> None:
    import pandas as pd

    ours, peer = (pd.read_csv(folder / name)["survivors"] for name in ("ours.csv", "peer.csv"))
    print(f"Largest difference with the peer: {(ours - peer).abs().max():.1e} survivors in 10,000")


def estimator_alone() -> None:
    from lifelines import KaplanMeierFitter

    from sojourn.estimation.maintenance.raw import raw_law
    from sojourn.fixtures import synthetic_claims
    from sojourn.records.claims.reading import read_claims
    from sojourn.settings.maintenance import MaintenanceSettings

    settings = MaintenanceSettings.parse({"by": "risk,employer", "observed_to": "2025-12-31"})
    groups = read_claims(synthetic_claims(SIZE, seed=1), settings).by_segment().values()
    ours = min(timeit.repeat(lambda: [raw_law(spells) for spells in groups], number=1, repeat=5))
    peer = min(
        timeit.repeat(
            lambda: [KaplanMeierFitter().fit(s.exit, s.event, entry=s.entry) for s in groups], number=1, repeat=5
        )
    )
    print(f"Estimator alone: Sojourn {ours:.3f} s, lifelines {peer:.3f} s, {peer / ours:.1f} times faster")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        whole_process(Path(scratch))
        agreement(Path(scratch))
    estimator_alone()
