"""A page served beside the dashboard: it reports what the server's process still holds."""

import gc

import panel as pn

from evoldash.app import Dashboard, Settings

gc.collect()
alive = [type(each) for each in gc.get_objects()]
pn.pane.Str("").servable(
    title=f"{alive.count(Dashboard)} dashboards, {alive.count(Settings)} settings"
)
