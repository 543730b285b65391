import time
from contextlib import closing

from app.session.child import Child, Ended


def echo_until_stuck(connection):
    while (message := connection.recv()) != "stick":
        connection.send(len(message))
    time.sleep(600)


def test_a_child_that_keeps_up_takes_any_amount_and_one_that_is_stuck_is_ended():
    with closing(Child(echo_until_stuck, weigh=len, most_backlog_bytes=3_500_000)) as child:
        for _ in range(10):
            child.send(bytes(1_000_000))
            assert child.receive(60) == [1_000_000]
        child.send("stick")
        for _ in range(10):
            child.send(bytes(1_000_000))
        assert [type(own) for own in child.receive(60)] == [Ended]
