"""How a figure is drawn."""

from dataclasses import dataclass, fields

from nnet_core._settings import Settings


@dataclass(frozen=True, kw_only=True)
class DrawingOptions:
    """The settings of the stage `draw`, for data sets, comparisons and the API alike."""

    layout: str = Settings.layout
    figures: tuple[str, ...] = Settings.figures
    root: tuple[str, ...] = Settings.root
    rotate: float | None = Settings.rotate
    flip: bool = Settings.flip
    labels: str = Settings.labels
    font_size: float | None = Settings.font_size
    width: float | None = Settings.width
    show_support: float = Settings.show_support
    long_edges: str = Settings.long_edges

    @classmethod
    def of(cls, settings: Settings) -> "DrawingOptions":
        return cls(**{option.name: getattr(settings, option.name) for option in fields(cls)})
