"""Random numbers that depend on nothing but the seed, the person, the period and the event.

There is no generator whose state moves on. Each person has a key of 64 bits. A draw mixes that key with the name of
what is drawn, and reads the result as a fraction. So a person's career depends neither on who else is simulated nor on
the order of the work, and two scenarios share their luck. See docs/transitions.md.
"""

import hashlib

import numpy as np
import pandas as pd

# 2^64 over the golden ratio: the step by which SplitMix64 goes from one number of a sequence to the next.
GOLDEN = np.uint64(0x9E3779B97F4A7C15)
# ASCII's unit separator, which keeps ("ab", "c") apart from ("a", "bc").
_SEPARATOR = "\x1f"


def mix(keys: np.ndarray) -> np.ndarray:
    """Scramble keys, so that those that differ by one bit give unrelated ones. This is the finaliser of SplitMix64.

    Each key is an unsigned integer of 64 bits, and products wrap modulo 2^64. `^` is the exclusive or of the bits.
    """
    keys = (keys ^ (keys >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    keys = (keys ^ (keys >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return keys ^ (keys >> np.uint64(31))


def key_of(*names: object) -> np.uint64:
    """The key of a name, such as an event or a seed: the first 64 bits of its SHA-256."""
    text = _SEPARATOR.join(map(str, names))
    digest = hashlib.sha256(text.encode()).digest()
    return np.uint64(int.from_bytes(digest[:8], "little"))


def keys_of(ids: np.ndarray) -> np.ndarray:
    """The key of each person, from their identifier alone."""
    return pd.util.hash_array(np.asarray(ids, dtype=object), categorize=False)


def entrant_keys(years: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """The keys of entrants, who have no identifier, from their year of entry and their number within it."""
    key_of_year = salted(years.astype(np.uint64), "entrant")
    return mix(key_of_year + numbers.astype(np.uint64) * GOLDEN)


def salted(keys: np.ndarray, *names: object) -> np.ndarray:
    """New keys for the same people, whose draws are independent of those under any other names."""
    return mix(keys ^ key_of(*names))


def uniform(keys: np.ndarray, event: str) -> np.ndarray:
    """Each person's uniform draw for an event that happens once in a life.

    The first 52 bits of the salted key are a whole number k, and the draw is strictly between 0 and 1:

        u = (k + 1/2) / 2^52

    See docs/transitions.md.
    """
    whole_numbers = salted(keys, event) >> np.uint64(12)
    return (whole_numbers + 0.5) * 2.0**-52
