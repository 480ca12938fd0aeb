"""The titles of the sections that other sections refer to."""

from sojourn.common.phrases import Phrase

RESULTS = Phrase("Results", "Résultats")
NEXT_YEAR = Phrase("Next year's expense", "Charge de l'exercice suivant")
PLANS = Phrase("Agreements and plans", "Conventions et régimes")
RISKS = Phrase("Risks of the plans", "Risques liés aux régimes")
ASSUMPTIONS = Phrase("Assumptions", "Hypothèses")
ROLL_FORWARD = Phrase("Change in the obligation", "Évolution de l'engagement")
ACCOUNTS = Phrase("The accounts", "Comptabilisation")
PAYMENTS = Phrase("Expected payments", "Prestations futures")
FUNDING = Phrase("Funding", "Financement")
SENSITIVITIES = Phrase("Sensitivities", "Sensibilités")
DISCLOSURES = Phrase("Disclosures under IAS 19", "Informations requises par IAS 19")
