"""The whole voice and a simulated robot in one process, fed frame by frame in place of a microphone."""

from __future__ import annotations

import threading
import time

import numpy as np

from showtell.agent.agent import Agent
from showtell.agent.robots.protocol import SimulatedClock
from showtell.agent.robots.simulator.sensors import Simulator
from showtell.agent.robots.worlds import load_world
from showtell.agent.session import Session
from showtell.agent.voice.audio import FRAME, RATE
from showtell.agent.voice.conversation import VoiceConversation
from showtell.agent.voice.listener import Listener
from showtell.agent.voice.nbest_rescoring import Rescorer
from showtell.agent.voice.speaking import SpeechOutput

from .sounds import silence


def session_in(world: str) -> Session:
    return Session(Agent(Simulator(load_world(world), SimulatedClock())))


class Rig:
    """Time passes only with the sound, so a run does not depend on the machine's speed, unless it is `real_time`.

    With a `synthesiser` the robot speaks, and hears itself through `room`, an impulse response.
    """

    def __init__(
        self, world, recogniser, spotter, *, mode="open", name=None, synthesiser=None, room=None, real_time=False
    ):
        self.session = session_in(world)
        self.agent = self.session.agent
        self.now = 0.0
        self.taken, self.ignored, self.did, self.halts, self.starts = [], [], [], [], []
        self.halted_at_cpu = {}
        self.speaker = synthesiser and SpeechOutput(synthesiser, print)
        self.room = np.zeros(1) if room is None else room
        self.conversation = VoiceConversation(self.session, mode, self.speaker, self._report, lambda: self.now)
        self.rescorer = Rescorer(recogniser, self.agent, name)
        self.listener = Listener(self.rescorer, spotter, self, self.conversation.deliver, self.speaker)
        self._real_time, self._echo = real_time, np.zeros(2 * RATE)
        self._began = time.monotonic()

        start = self.agent.robot.start
        self.agent.robot.start = lambda action: (self.starts.append(self._time()), start(action))[1]
        self.agent.listen(lambda entry: entry.kind == "did" and self.did.append(entry.text))
        self.session.manual = not real_time
        self._serving = threading.Thread(target=self.session.serve, daemon=True)
        self._serving.start()
        if real_time:
            self.listener.start()

    def halt(self) -> None:
        self.conversation.halt()
        self.halts.append(self._time())
        self.halted_at_cpu.setdefault(self.halts[-1], time.process_time())

    def release(self) -> None:
        self.conversation.release()

    def type(self, line: str) -> None:
        self.session.post(line).result()

    def play(self, sound: np.ndarray) -> float:
        """Returns the time at which the sound began."""
        began = self.now
        self._began = time.monotonic() - self.now
        for frame in np.pad(sound, (0, -len(sound) % FRAME)).astype(np.float32).reshape(-1, FRAME):
            self.now += FRAME / RATE
            if self._real_time:
                time.sleep(max(0, self.now - self._time()))
                self.listener.hear(frame, np.zeros(FRAME, np.float32))
            else:
                self.listener.hear_at_once(*self._with_echo(frame))
                self.session.call(lambda: self.session.run(FRAME / RATE)).result()
            self.conversation.keep_time()
        return began

    def wait(self, seconds: float) -> None:
        self.play(silence(seconds))

    def finish(self) -> None:
        """Lets the robot run until it is at rest."""
        self.session.call(lambda: self.session.run(600, until=self.session.is_at_rest)).result()

    def close(self) -> None:
        self.listener.close()
        if self.speaker:
            self.speaker.close()
        self.session.close()
        self._serving.join()

    def _time(self) -> float:
        return time.monotonic() - self._began if self._real_time else self.now

    def _report(self, heard, reply) -> None:
        (self.taken if reply else self.ignored).append(heard)

    def _with_echo(self, frame: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        if not self.speaker:
            return frame, np.zeros(FRAME, np.float32)
        while self.speaker.is_preparing:
            time.sleep(0.001)
        played = self.speaker.next_sound(FRAME)
        self._echo = np.pad(self._echo[FRAME:], (0, FRAME))
        if played.any():
            self._echo[: FRAME + len(self.room) - 1] += np.convolve(played, self.room)
        return (frame + self._echo[:FRAME]).astype(np.float32), played
