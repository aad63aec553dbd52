"""Everything that is said of a total, in English and in French side by side, so that they cannot differ."""

from typing import NamedTuple


class Phrase(NamedTuple):
    english: str
    french: str
    mark: str = ""  # the same in a few words, to stand beside the number


# Each is feminine in French, to agree with the sentences below.
FISH = {
    "escapement": Phrase("The escapement", "L'échappée"),
    "natural_spawners": Phrase(
        "The natural spawning escapement", "L'abondance des géniteurs en milieu naturel"
    ),
    "removals": Phrase("The removal", "La quantité prélevée"),
    "return_to_river": Phrase("The return to the river", "La remonte totale en rivière"),
}
SEXES = {
    "": Phrase("fish", "poissons"),
    "male": Phrase("males", "mâles"),
    "female": Phrase("females", "femelles"),
    "jack": Phrase("jacks", "mâles précoces"),
    "adult": Phrase("adults", "adultes"),
    "unknown": Phrase("fish of unknown sex", "poissons de sexe inconnu"),
}
ERRORS = {
    "survey_life": Phrase("the survey life", "le temps de séjour"),
    "efficiency": Phrase("the observer efficiency", "l'efficacité des observateurs"),
    "fish_per_redd": Phrase("the fish per redd", "le nombre de poissons par nid"),
    "peak_factor": Phrase("the peak factor", "le facteur d'extrapolation du pic"),
    "no_limits": Phrase("the figures that have no limits", "les chiffres donnés sans intervalle"),
}
WHY_NOT_JUDGED = {
    "few_marks": Phrase("too few marks were recovered", "trop peu de marques ont été récupérées"),
    "untraced_marks": Phrase(
        "the marks could not be traced to their release",
        "les marques n'ont pas pu être reliées à leur lieu et à leur date de pose",
    ),
    "inconclusive": Phrase(
        "an estimate that allows for uneven sampling differs, but by no more than chance could explain",
        "l'écart avec une estimation corrigée de l'échantillonnage inégal peut être dû au hasard",
    ),
    "unlike_records": Phrase(
        "marked and unmarked carcasses were recorded differently",
        "les carcasses marquées et non marquées ont été consignées différemment",
    ),
}
# What follows a number of fish in the sentence on a whole return: for one fish, and for any other number.
FATES = {
    "removed": (Phrase("was removed", "a été prélevé"), Phrase("were removed", "ont été prélevés")),
    "removed_so_far": (
        Phrase("has been removed", "a été prélevé"),
        Phrase("have been removed", "ont été prélevés"),
    ),
    "spawners": (
        Phrase("was left to spawn naturally", "a pu frayer en milieu naturel"),
        Phrase("were left to spawn naturally", "ont pu frayer en milieu naturel"),
    ),
    "spawners_so_far": (
        Phrase("is left to spawn naturally", "peut frayer en milieu naturel"),
        Phrase("are left to spawn naturally", "peuvent frayer en milieu naturel"),
    ),
}
SENTENCES = {
    # The first sentence of the long form.
    "is_final": Phrase("{subject} was {number}", "{subject} était de {number}"),
    "is_estimated": Phrase("{subject} was estimated at {number}", "{subject} a été estimée à {number}"),
    "is_stated": Phrase("{subject} was put at {number}", "{subject} a été fixée à {number}"),
    "is_early": Phrase(
        "{subject} is now estimated at {number}", "{subject} est pour l'instant estimée à {number}"
    ),
    "is_minimum": Phrase("{subject} was at least {number}", "{subject} était d'au moins {number}"),
    "is_so_far": Phrase("{subject} so far is {number}", "{subject} atteint à ce jour {number}"),
    "unit": Phrase(" fish", " poissons"),
    "of_fish": Phrase(" ({fish})", " ({fish})"),
    "in_areas": Phrase("{fish} in {areas}", "{fish} du secteur {areas}"),
    "limits": Phrase(
        " (95% limits {lower} to {upper})", " (intervalle de confiance à 95\u00a0% de {lower} à {upper})"
    ),
    "return": Phrase(
        "The return to the river was {total}, of which {removed} and {spawners}.",
        "La remonte totale en rivière était de {total} poissons, dont {removed} et {spawners}.",
    ),
    "return_minimum": Phrase(
        "The return to the river was at least {total}, of which {removed} and at least {spawners}.",
        "La remonte totale en rivière était d'au moins {total} poissons, dont {removed} et au moins "
        "{spawners}.",
    ),
    "return_so_far": Phrase(
        "The return to the river stands at {total}, of which {removed} and {spawners}.",
        "La remonte totale en rivière s'établit à {total} poissons, dont {removed} et {spawners}.",
    ),
    # How complete it is.
    "so_far": Phrase(
        "The run is not over, so this is only the fish that have come so far.",
        "La remonte n'est pas terminée\u00a0: ce chiffre ne comprend que les poissons déjà arrivés.",
        "so far",
    ),
    "early": Phrase(
        "The run is not over. This is an early estimate of the whole run from tags, and it may rise or fall.",
        "La remonte n'est pas terminée. Il s'agit d'une estimation provisoire de toute la remonte par "
        "marquage, qui peut augmenter ou diminuer.",
        "early estimate",
    ),
    "minimum": Phrase(
        "This is a minimum, because the counts missed part of the run.",
        "Il s'agit d'un minimum, car une partie de la remonte a échappé aux dénombrements.",
        "minimum",
    ),
    "partial": Phrase(
        "This total is incomplete, because part of the run has no estimate.",
        "Ce total est incomplet, car une partie de la remonte n'a pas pu être estimée.",
        "incomplete",
    ),
    "stated": Phrase(
        "The analyst stated this figure; it was not computed from the counts.",
        "Ce chiffre a été fixé par l'analyste et non calculé d'après les dénombrements.",
        "stated by the analyst",
    ),
    "partly_stated": Phrase(
        "It includes a figure of {fish} that the analyst stated.",
        "Ce total comprend un chiffre de {fish} fixé par l'analyste.",
        "partly stated by the analyst",
    ),
    # Whether to trust it.
    "too_high": Phrase(
        "{subject} is probably biased, and about {pct}% too high: the records point to {better}, not "
        "{number}.",
        "{subject} est probablement biaisée et trop élevée d'environ {pct}\u00a0%\u00a0: les données "
        "indiquent {better} plutôt que {number}.",
        "probably {pct}% too high",
    ),
    "too_low": Phrase(
        "{subject} is probably biased, and about {pct}% too low: the records point to {better}, not "
        "{number}.",
        "{subject} est probablement biaisée et trop faible d'environ {pct}\u00a0%\u00a0: les données "
        "indiquent {better} plutôt que {number}.",
        "probably {pct}% too low",
    ),
    "none_left": Phrase(
        "It is probably too high: the records point to none.",
        "Ce chiffre est probablement trop élevé\u00a0: les données indiquent plutôt zéro.",
        "probably too high",
    ),
    "cannot_judge": Phrase(
        "Its bias cannot be judged, because {reason}.",
        "Son biais ne peut pas être évalué, car {reason}.",
        "bias cannot be judged",
    ),
    "no_lengths": Phrase(
        "Too few fish were measured to test it for bias by size.",
        "Trop peu de poissons ont été mesurés pour déceler un biais lié à la taille.",
        "not tested by size",
    ),
    "baseless": Phrase(
        "Its bias cannot be judged, because much of it rests on strata with no mark recovered.",
        "Son biais ne peut pas être évalué, car il repose en bonne partie sur des strates sans recapture.",
        "bias cannot be judged",
    ),
    "error_left_out": Phrase(
        "The limits are too narrow, because they leave out the error of {errors}.",
        "L'intervalle est trop étroit, car il omet l'incertitude sur {errors}.",
        "limits too narrow",
    ),
    "error_unknown": Phrase(
        "It has no limits, because the error of {errors} is not known.",
        "Ce chiffre n'a pas d'intervalle, car l'incertitude sur {errors} est inconnue.",
        "error not known",
    ),
    "warned": Phrase(
        "Its records gave rise to a warning{title}.",
        "Les données ont suscité une mise en garde, exposée dans les résultats.",
        "{label}",
    ),
    "several_warnings": Phrase(
        "Its records gave rise to several warnings, which the report explains.",
        "Les données ont suscité plusieurs mises en garde, exposées dans les résultats.",
        "several warnings",
    ),
    # Which fish it covers.
    "unsexed_left_out": Phrase(
        "It leaves out {fish} fish of unknown sex.",
        "Ce chiffre exclut les poissons de sexe inconnu ({fish}).",
        "of known sex only",
    ),
    "includes_removals": Phrase(
        "It includes {fish} fish removed before spawning.",
        "Ce chiffre comprend les poissons prélevés avant la fraie ({fish}).",
        "includes {fish} removed",
    ),
}
