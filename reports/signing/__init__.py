"""Reading what the signer of a report brings to it: a commentary, a logo and a template."""
