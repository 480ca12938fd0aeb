"""The headers and the words of claims."""

from sojourn.records.cells.vocabulary.common import words

# These are tried only where a file has none of a field's `HEADERS`. "Date de clôture" is not among them, since a
# file may be closed long after the absence has ended.
LAST_RESORT: dict[str, tuple[str, ...]] = {
    "paid_from": words(
        "premier jour payé, 1er jour indemnisé, 1er jour payé, date premier jour indemnisé, indemnisé depuis le,"
        "indemnisé à partir du, dt début indemnisation, first day paid"
    ),
    "end_date": words("dernier jour arrêt, date dernier jour arrêt, dernier jour absence, date fin incapacité"),
    "invalidity_date": words(
        "date entrée invalidité, date début invalidité, début invalidité, date effet invalidité, dt invalidité,"
        "invalide depuis le"
    ),
    "invalidity_benefit": words(
        "rente invalidité journalière, rente journalière invalidité, rente par jour, rente invalidité par jour,"
        "montant journalier rente, daily annuity"
    ),
}
HEADERS: dict[str, tuple[str, ...]] = {
    # Claims, by dates or by durations.
    "claim_id": words(
        "sinistre, id sinistre, identifiant sinistre, numéro sinistre, n° sinistre, no sinistre, num sinistre,"
        "référence sinistre, n° dossier, numéro dossier, num dossier, id événement, n° événement"
    ),
    "start_date": words(
        "date survenance, survenance, dt survenance, date sinistre, date début, début, date début arrêt, début arrêt,"
        "date arrêt, dt début, occurrence date"
    ),
    "paid_from": words(
        "date début indemnisation, début indemnisation, date indemnisation, date première indemnisation,"
        "premier jour indemnisé, date début paiement, début prestation, date début prestation"
    ),
    "end_date": words("date fin, fin, date fin arrêt, fin arrêt, dt fin, date fin indemnisation, fin indemnisation"),
    "return_date": words("date reprise, date reprise travail, date reprise activité, dt reprise, return to work date"),
    "exit_reason": words("motif sortie, cause sortie, motif fin, motif clôture, motif départ, motif, cause"),
    "birth_date": words("date naissance, naissance, ddn, dt naissance, né le, date of birth"),
    "daily_benefit": words("indemnité journalière, ij, montant journalier, montant ij, prestation journalière"),
    "entry": words("entrée, troncature"),
    "exit": words("sortie"),
    "event": words("événement"),
    "weight": words("poids, pondération, effectif"),
    # Stoppages, open claims and their payments.
    "person_id": words("matricule, id agent, identifiant agent, n° agent, agent, id assuré, employee id"),
    "occurrence_date": words("date survenance, survenance, dt survenance, date sinistre"),
    "stoppage_type": words("type arrêt, nature arrêt"),
    "cancelled": words("annulé, annulation, indicateur annulation, canceled"),
    "initial_risk": words("risque initial, risque associé"),
    "days_worked": words("jours reprise, jours travaillés"),
    "invalidity_date": words("date invalidité, date passage invalidité, date mise invalidité"),
    "invalidity_benefit": words("rente journalière"),
    "payment_date": words("date paiement, date règlement"),
    "amount": words("montant, montant réglé, montant payé"),
    "entry_age": words("âge, âge entrée, âge à l'entrée, âge survenance"),
}

# Exit reasons by which a claim has not ended.
STILL_OPEN = words("en cours, ouvert, open, ongoing, still open, en arrêt, censuré, censored, non clos")
# What a column of statuses says of a claim that has ended.
CLOSED = words("clos, close, clôturé, clôturée, fermé, fermée, terminé, terminée, soldé, soldée, closed, settled")
# What it says of a row that never was a claim.
NO_CLAIM = words("annulé, annulation, doublon, erreur, erreur de saisie, refusé, sans suite, cancelled, duplicate")
# Why a claim ended.
CAUSES = {
    "recovery": words(
        "recovery, recovered, return to work, reprise, reprise travail, reprise du travail, reprise d'activité, "
        "guérison"
    ),
    "invalidity": words(
        "invalidity, disabled, disability, invalidité, invalide, passage en invalidité, mise en invalidité, retraite "
        "pour invalidité"
    ),
    "death": words("death, died, dead, deceased, décès, décédé, DC"),
}
# How a stoppage relates to the one before it.
STOPPAGE_TYPES = {
    "initial": words("initial, initiale, arrêt initial, I, ini"),
    "prolongation": words("prolongation, extension, P, prol"),
    "relapse": words("relapse, rechute, R"),
}
