"""The dashboard, with a button whose second change comes just as its first has been written."""

import asyncio

import panel as pn
from panel.io.state import set_curdoc
from tornado.websocket import WebSocketHandler

from evoldash.app import create_page

text = pn.pane.Str("")


async def change_twice(_event):
    document, write = pn.state.curdoc, WebSocketHandler.write_message

    def slowly(socket, message, binary=False):
        written = write(socket, message, binary)
        if "The first change" in str(message):
            WebSocketHandler.write_message = write
            written = asyncio.ensure_future(asyncio.sleep(0.1))
            written.add_done_callback(change_again)
        return written

    def change_again(_written):
        with set_curdoc(document):
            text.object = "The second change"

    WebSocketHandler.write_message = slowly
    text.object = "The first change"


page = create_page()
page.extend([pn.widgets.Button(label="Change twice", on_click=change_twice), text])
page.servable()
