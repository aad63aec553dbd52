"""Ask before a population gets a second season for one year."""

from collections.abc import Iterable

from django import forms

from surveys.format.plan import SeasonInfo
from surveys.models import Season
from surveys.models.population import Population, species_key, streams_key
from surveys.populations.filing import seasons_measuring


def seasons_of_year(program_id: int, info: SeasonInfo, stream_ids: Iterable[int]) -> list[Season]:
    """Return the seasons in use of the same species, stock and year, on any of these streams."""
    streams, species = streams_key(set(stream_ids)), species_key(info.species)
    wanted = Population(program_id=program_id, streams=streams, species=species, run=info.stock.strip())
    return [season for season in seasons_measuring([wanted]) if season.year == info.year and not season.shelf]


class SecondSeasonForm(forms.Form):
    """Its one box is hidden until there is something to ask."""

    is_second = forms.BooleanField(label="Keep both seasons", required=False, widget=forms.HiddenInput)

    def allows(self, others: list[Season]) -> bool:
        """Return whether to go on. If not, the form now asks. Call it once the form is cleaned."""
        if not others or self.cleaned_data.get("is_second"):
            return True
        self.fields["is_second"].widget = forms.CheckboxInput()
        names = " and ".join(f"“{season}”" for season in others)
        self.add_error(
            None,
            f"{names} already covers this species and stock there in {others[0].year}. A year has one "
            "figure, so enter the counts in that season. To go on all the same, tick “Keep both seasons”.",
        )
        return False
