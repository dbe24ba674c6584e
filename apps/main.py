"""panel serve apps/main.py"""

from evoldash.app import create_page

create_page().servable(title="evoldash")
