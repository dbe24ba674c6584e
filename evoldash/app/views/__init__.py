"""One Viewer for each view. `models.views` lists them."""

from importlib import import_module

from ...models import views
from ..view import View


def _found(path: str) -> type[View]:
    module, name = path.split(".")
    return getattr(import_module(f".{module}", __package__), name)


VIEW_CLASSES = {key: _found(path) for key, (_, path) in views.VIEWS.items()}
