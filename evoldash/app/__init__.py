"""The dashboard. Each view also works alone in a notebook, after `panel.extension()`."""

from ..models.settings import Settings
from .controls import Controls
from .page import Dashboard, create_page
from .views.lab import ContourLab
from .views.paper_table import PaperTable
from .views.variants import VariantsView

__all__ = [
    "ContourLab",
    "Controls",
    "Dashboard",
    "PaperTable",
    "Settings",
    "VariantsView",
    "create_page",
]
