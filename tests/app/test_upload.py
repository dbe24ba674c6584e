import base64
import itertools

from evoldash.app.controls.upload import Upload


def messages(choice, *pieces):
    parts = [{"name": "a.csv", "piece": base64.b64encode(piece).decode()} for piece in pieces]
    whole = [{"size": sum(map(len, pieces))}, *parts, {"done": True}]
    return [each | {"choice": choice, "place": place} for place, each in enumerate(whole)]


def test_an_upload_arrives_whole_in_whatever_order_its_messages_are_taken():
    received, refused = [], []
    upload = Upload(received.append, refused.append, most_bytes=100)
    for choice, order in enumerate(itertools.permutations(range(4))):
        sent = messages(choice, b"first ", b"second")
        for place in order:
            upload._handle_msg(sent[place])
    assert (received, refused) == ([{"a.csv": b"first second"}] * 24, [])


def test_pieces_that_wait_count_towards_the_limit():
    received, refused = [], []
    upload = Upload(received.append, refused.append, most_bytes=100)
    for message in messages(0, b"x" * 90, b"x" * 90)[1:]:
        upload._handle_msg(message)
    assert not received
    assert "larger than the limit" in refused[0]
