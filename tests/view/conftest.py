import numpy as np
import pytest


class Browser:
    """Sends a viewer the requests that its canvas would, and reads the replies."""

    def __init__(self, viewer, client="tab"):
        self.viewer, self.client = viewer, client

    def ask(self, action=None, **request):
        sent = []
        self.viewer._show.stage.send = lambda reply, buffers=(): sent.append((reply, buffers))
        request |= {"client": self.client, "serial": 1, "speed": 1} | ({"action": action} if action else {})
        self.viewer._show.stage._handle_custom_msg(request, [])
        ((self.reply, buffers),) = sent  # every request gets exactly one answer
        self.people = [np.frombuffer(buffer, "<f4").reshape(-1, 8) for buffer in buffers[1::4]]
        return self.reply

    def play(self, seconds):
        until = self.ask("play")["time"] + seconds
        while not self.reply["stop"] and self.reply["time"] < until - 1e-9:
            self.ask(advance=min(0.25, until - self.reply["time"]))
        return self.reply

    def sliders(self):
        return {slider.name: slider.control for _, slider in reversed(self.viewer._show.controls.sliders)}


@pytest.fixture
def watch():
    return Browser
