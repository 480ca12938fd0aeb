"""The progress of a projection, and the errors of its size and of its workers."""

from collections.abc import Iterable
from typing import Literal

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase


def simulating(people: int, replications: int) -> Phrase:
    return Phrase(
        "Simulating {people} people, in {n:replication|replications}",
        "Simulation de {people} personnes, en {n:réplication|réplications}",
        people=people,
        n=replications,
    )


def share_done(share: float) -> Phrase:
    return Phrase("{share:.0%}", "{share:.0%}", share=share)


def empty_sample(sample: float, kind: Literal["members", "pensioners"]) -> InputError:
    text = Phrase(
        "sample = {sample} leaves none of the {people}.",
        "sample = {sample} ne retient aucun des {people}.",
        sample=str(sample),
        people=Phrase("members", "affiliés") if kind == "members" else Phrase("pensioners", "pensionnés"),
    )
    return InputError(text, code="empty-sample", setting="sample")


def workers_died(times: int) -> InputError:
    text = Phrase(
        "Worker processes died {times} times. They may lack memory: lower --workers. In a script, call project "
        'under `if __name__ == "__main__":`.',
        "Les processus de calcul se sont arrêtés {times} fois. Ils manquent peut-être de mémoire : réduisez --workers. "
        'Dans un script, appelez project sous `if __name__ == "__main__":`.',
        times=times,
    )
    return InputError(text, code="workers-died", setting="workers")


def dask_missing() -> InputError:
    text = Phrase(
        "--scheduler needs Dask. Install Sojourn with its extra: [cluster].",
        "--scheduler nécessite Dask. Installez Sojourn avec son option : [cluster].",
    )
    return InputError(text, code="dask-missing", setting="scheduler")


def scheduler_unreachable(address: str, cause: Exception) -> InputError:
    text = Phrase(
        "--scheduler {address}: no Dask scheduler answers there ({cause}).",
        "--scheduler {address} : aucun ordonnanceur Dask ne répond à cette adresse ({cause}).",
        address=address,
        cause=str(cause),
    )
    return InputError(text, code="scheduler-unreachable", setting="scheduler")


def cluster_version_differs(found: Iterable[str], ours: str) -> InputError:
    text = Phrase(
        "The cluster runs Sojourn {found}, and this is {ours}. Install the same on both.",
        "Le cluster utilise Sojourn {found}, et ce poste {ours}. Installez la même version partout.",
        found=", ".join(found),
        ours=ours,
    )
    return InputError(text, code="cluster-version-differs", setting="scheduler")


def cluster_failed(address: str, cause: Exception) -> InputError:
    text = Phrase(
        "--scheduler {address}: the cluster cannot do the work ({cause}).",
        "--scheduler {address} : le cluster n'a pas pu effectuer le calcul ({cause}).",
        address=address,
        cause=str(cause),
    )
    return InputError(text, code="cluster-failed", setting="scheduler")
