"""What a step's product says on the console."""

from sojourn.workbench.output import console
from sojourn.workbench.steps.task import Product


def tell_product(product: Product) -> None:
    """Print the warnings, the account of the rows, and last the result."""
    console.tell_notices(product.notices)
    if product.rejected is not None and product.audits:
        console.tell_rejected(product.audits[0], product.rejected, product.audits[1:])
    for audit in product.audits:
        console.show_audit(audit)
    for text in product.printed:
        console.show(text)
    for line in product.headline:
        console.show_result(line, product.synthetic)
