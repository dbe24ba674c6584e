"""The dashboard. Each view also works alone in a notebook, after `panel.extension()`."""

from ..models.settings import Settings
from .controls.drawer import Controls
from .page import Dashboard, create_page
from .views.crossing import CrossingView
from .views.distributions import DistributionsView
from .views.editor import InputEditor
from .views.lab import ContourLab
from .views.observables import ObservablesView
from .views.paper_table import PaperTable
from .views.published import PublishedView
from .views.quality import QualityView
from .views.steps import StepsView
from .views.variants import VariantsView

__all__ = [
    "ContourLab",
    "Controls",
    "CrossingView",
    "Dashboard",
    "DistributionsView",
    "InputEditor",
    "ObservablesView",
    "PaperTable",
    "PublishedView",
    "QualityView",
    "Settings",
    "StepsView",
    "VariantsView",
    "create_page",
]
