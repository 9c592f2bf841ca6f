"""Runs a conversation on real devices, and pauses the robot for as long as there is no microphone."""

from __future__ import annotations

import threading
import time
from concurrent.futures import ThreadPoolExecutor

from showtell.agent.dialogue.wording import voice as lines
from showtell.agent.session import Session
from showtell.agent.voice import devices
from showtell.agent.voice.conversation import VoiceConversation
from showtell.agent.voice.listener import Listener
from showtell.agent.voice.speaking import SpeechOutput
from showtell.lexicon.errors import ShowtellError
from showtell.lexicon.immutable import immutable

WATCH_EVERY = 0.1
LOST_AFTER = 1.5
"""Seconds without a frame after which a microphone that claims to be running is taken to be gone."""
RETRY_EVERY = 1.0


@immutable
class DeviceChoice:
    """The devices that were asked for, or None for the default ones."""

    microphone: str | None = None
    speaker: str | None = None


class Live:
    def __init__(
        self,
        session: Session,
        conversation: VoiceConversation,
        listener: Listener,
        speaker: SpeechOutput | None,
        wanted: DeviceChoice,
    ) -> None:
        self.finished = threading.Event()
        """Set it, from any thread, to end `run`."""
        self._session, self._conversation, self._listener = session, conversation, listener
        self._speaker, self._wanted = speaker, wanted
        self._sound = devices.Sound()

    def run(self) -> None:
        with ThreadPoolExecutor(1) as pool:
            serving = pool.submit(self._session.serve)
            serving.add_done_callback(lambda _: self.finished.set())
            try:
                self._listener.start()
                self._open()
                self._conversation.say(lines.GREETING)
                self._watch()
            finally:
                self._session.agent.halt()
                self._session.close()
                self._sound.close()
                self._listener.close()
        serving.result()

    def _open(self) -> None:
        microphone = self._sound.listen(self._wanted.microphone, self._listener.hear)
        speaker = None
        if self._speaker:
            try:
                speaker = self._sound.play(self._wanted.speaker, self._speaker.next_sound)
            except ShowtellError as error:
                self._speaker.give_up(error)
                self._speaker = None
        self._listener.last_frame = time.monotonic()
        # Numbers shift when something is unplugged, and the default must not silently become another device.
        self._wanted = DeviceChoice(microphone.name, speaker.name if speaker else None)

    def _watch(self) -> None:
        while not self.finished.wait(WATCH_EVERY):
            if self._listener.fault:
                raise self._listener.fault
            if not self._sound.is_running or time.monotonic() - self._listener.last_frame > LOST_AFTER:
                self._recover()
            self._conversation.keep_time()

    def _recover(self) -> None:
        """Nobody could say "stop" now, so the robot stops, and stays so until it is told to go on."""
        agent = self._session.agent
        agent.stop()
        self._conversation.say(lines.LOST)
        self._listener.abandon()
        while True:
            self._sound.close()
            if self.finished.wait(RETRY_EVERY):
                return
            if self._speaker:
                self._speaker.drop()
            try:
                devices.look_again()
                self._open()
            except ShowtellError:
                continue
            self._conversation.say(f"{lines.FOUND} {lines.GO_ON}" if agent.state == "paused" else lines.FOUND)
            return
