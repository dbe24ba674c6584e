"""The dashboard, with a session that ends as soon as its tab closes.

A short lifetime for unused sessions would also end one that a slow browser has yet to claim.
"""

import panel as pn

from evoldash.app import create_page

create_page().servable()
pn.state.onload(lambda: pn.state.curdoc.session_context.session.request_expiration())
