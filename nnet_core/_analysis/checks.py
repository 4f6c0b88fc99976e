"""Faults that would otherwise show only in the last stages, after the bootstrap."""

from nnet_core._analysis.roster import Roster
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._settings import Settings
from nnet_core._util.errors import collected_warnings


def check_groups_and_drawing(roster: Roster, settings: Settings) -> None:
    """Refuse a broken groups table, an unknown colour, or a root that is not in the data."""
    with collected_warnings():  # the stages that use them will warn
        groups = roster.groups_of_tips(settings)
        if groups or settings.root:
            from nnet_core._draw import check_drawing

            check_drawing(roster.tips, groups, DrawingOptions.of(settings))
