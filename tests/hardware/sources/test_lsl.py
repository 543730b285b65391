import time
from contextlib import closing

import numpy as np
import pytest

from hardware.acquisition import Acquisition
from hardware.clock import now_s
from hardware.errors import HardwareError
from hardware.lsl.discovery import FORGET_AFTER_S
from hardware.sources.lsl import LslSource, find_streams
from processing.markers import Marker
from tests.hardware.amplifier import RATE_HZ, amplifier, unique_name
from tests.hardware.made_up import joined


def gather(acquisition, until):
    chunks, deadline_s = [], time.monotonic() + 40
    unsubscribe = acquisition.subscribe(chunks.append)
    while not (chunks and until(*joined(chunks))):
        assert time.monotonic() < deadline_s, acquisition.status
        acquisition.poll(0.05)
    unsubscribe()
    return joined(chunks)


def test_unix_stamped_bursts_in_volts_become_even_microvolts_beside_their_markers():
    name = unique_name()
    with (
        amplifier(name, unix=True, burst=100, volts=True),
        Acquisition(LslSource(name)) as acquisition,
    ):
        samples_uv, times_s, markers = gather(
            acquisition, lambda _, times_s, __: times_s.size > 300
        )
    assert acquisition.info.channels == ("Counter", "Fp1", "P7", "Cz")
    assert acquisition.info.auxiliary == ("Counter",)
    assert "stamps it anew" in acquisition.source.warnings[0]
    assert 15 < samples_uv[1:].std() < 25
    assert np.allclose(np.diff(times_s), 1 / RATE_HZ, rtol=0.05)
    taken_s = {f"é/{count:.0f}": at_s for count, at_s in zip(samples_uv[0], times_s, strict=True)}
    errors_s = [each.time_s - taken_s[each.text] for each in markers if each.text in taken_s]
    assert len(errors_s) >= 4
    assert np.abs(errors_s).max() < 0.005


def test_a_restarted_amplifier_is_found_again_with_its_markers_but_not_our_own():
    name = unique_name()
    with amplifier(name, bare=True) as first, Acquisition(LslSource(name)) as acquisition:
        assert acquisition.info.channels == ("Ch1", "Ch2", "Ch3", "Ch4")
        acquisition.publish_markers(f"{name}-markers")
        _, before_s, _ = gather(acquisition, lambda _, times_s, __: times_s.size)
        first.kill()
        gone_s = now_s()
        with amplifier(name, bare=True):
            gather(acquisition, lambda *seen: any(each.text == "signal/gap" for each in seen[2]))
            acquisition.mark([Marker(now_s(), "ours")])
            _, after_s, markers = gather(acquisition, lambda *seen: len(seen[2]) > 4)
    assert before_s[-1] < gone_s < after_s[0]
    assert [marker.text for marker in markers].count("ours") == 1


def test_namesakes_are_listed_and_one_is_chosen_and_named_by_the_user():
    name = unique_name()
    with amplifier(name, twin=True):
        listings = {each.rate_hz: each for each in find_streams(2) if each.name.startswith(name)}
        assert {rate: each.channel_count for rate, each in listings.items()} == {200: 4, 64: 2}
        with pytest.raises(HardwareError, match=f"Several.*{listings[64].uid}"):
            LslSource(name).open()
        source = LslSource(
            name, listings[200].uid, channels=["n", "OZ", "Pz", "C3"], auxiliary=["n"], scale=2
        )
        with closing(source):
            assert source.open().eeg_channels == ("Oz", "Pz", "C3")
            samples_uv = source.read(1).samples_uv
    assert (np.diff(samples_uv[0]) == 1).all()
    assert 30 < samples_uv[1:].std() < 50


def test_another_amplifier_of_the_same_name_never_stands_in_for_a_lost_one():
    name = unique_name()
    with amplifier(name) as ours, Acquisition(LslSource(name)) as acquisition, amplifier(name):
        beside_s = now_s()
        gather(acquisition, lambda _, times_s, __: (times_s > beside_s + 6).any())
        ours.kill()
        ours.wait()
        gone_s = now_s()
        while now_s() < gone_s + FORGET_AFTER_S + 2:
            acquisition.poll(0.05)
    assert acquisition.status.signal_lost
    assert acquisition.status.latest_s < gone_s


def test_no_stream_gives_advice():
    with pytest.raises(HardwareError, match="firewall"):
        LslSource(unique_name() + "'", timeout_s=0.1).open()
