"""What each scheme's amounts are in. This is apart from the schemes themselves, which take long to import."""


def currency_of_scheme(scheme: object) -> str:
    """`scheme` is its key in a scenario."""
    return "USD" if scheme == "oasdi" else "EUR"
