"""The settings: their definitions, their parsers, and the limits on sizes."""

from nnet_core._settings.settings import (
    FILE_SETTINGS,
    GAMMA_MODELS,
    SETTING_STAGES,
    SETTINGS,
    Settings,
    parse_settings,
    settings_of,
)

__all__ = [
    "FILE_SETTINGS",
    "GAMMA_MODELS",
    "SETTINGS",
    "SETTING_STAGES",
    "Settings",
    "parse_settings",
    "settings_of",
]
