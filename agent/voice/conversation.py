"""A conversation by voice: what is heard goes to the session, and what the robot says goes to the speaker."""

from __future__ import annotations

import time
from collections.abc import Callable

from showtell.agent.dialogue.turns.journal import Entry
from showtell.agent.dialogue.wording import voice as lines
from showtell.agent.session import Reply, Session
from showtell.agent.voice.attention import Attention, AttentionMode
from showtell.agent.voice.heard import Heard
from showtell.agent.voice.homophones import words_of
from showtell.agent.voice.speaking import SpeechOutput

READ_BACK_LAPSES = 12
"""Seconds after which an unanswered read-back is withdrawn, so that a stray "yes" later moves nothing."""


class VoiceConversation:
    """It is the listener's brake too. `report` is told of each utterance, with no reply if it was ignored."""

    def __init__(
        self,
        session: Session,
        mode: AttentionMode,
        speaker: SpeechOutput | None,
        report: Callable[[Heard, Reply | None], None],
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.attention = Attention(mode, clock)
        self._session, self._agent, self._speaker = session, session.agent, speaker
        self._report, self._clock = report, clock
        self._last_spoke = clock()
        self._agent.listen(self._speak)

    def halt(self) -> None:
        self._agent.internals.brake()

    def release(self) -> None:
        # In its turn, so that the robot does not start again just before it is told to wait.
        self._session.call(self._agent.internals.lift)

    def deliver(self, heard: Heard) -> None:
        """From any thread, while the session is served."""
        if not heard.text:
            self.attention.call()
        elif not self.attention.admits(heard):
            self._session.call(lambda: self._ignore(heard))
        else:
            if self._speaker:
                self._speaker.drop()
            reply = self._session.post(heard.text, unsure=not heard.sure or self._is_overheard(heard))
            reply.add_done_callback(lambda done: done.exception() or self._report(heard, done.result()))

    def answer(self, heard: Heard) -> Reply:
        """For a recording, in place of `deliver`: the robot runs until it is at rest, as after a piped line."""
        if heard.text and self.attention.admits(heard):
            return self._session.line(heard.text, unsure=not heard.sure)
        if heard.called:
            self.attention.call()
        elif heard.text:
            self._ignore(heard)
        return self._session.reply(understood=heard.called)

    def keep_time(self) -> None:
        """Call it often, from any one thread."""
        if self._speaker and self._speaker.is_speaking:
            self._have_spoken()
        elif self._agent.question and self._clock() - self._last_spoke > READ_BACK_LAPSES:
            self._last_spoke = self._clock()
            self._session.call(self._agent.internals.withdraw_read_back)

    def say(self, text: str) -> None:
        """Has the robot say something of the voice's own."""
        self._session.call(lambda: self._agent.announce(text))

    def _is_overheard(self, heard: Heard) -> bool:
        """An answer that a lesson or a task is waiting for may take its time."""
        if not self.attention.is_overheard(heard):
            return False
        question = self._agent.question
        return question is None or question.kind == "confirm"

    def _speak(self, entry: Entry) -> None:
        if entry.kind in ("said", "asked"):
            self._have_spoken(asking=entry.kind == "asked")
            if entry.kind == "said":  # A read-back that nobody answers begins no conversation.
                self.attention.converse()
            if self._speaker:
                self._speaker.say(entry.text)

    def _have_spoken(self, *, asking: bool = False) -> None:
        self._last_spoke = self._clock()
        if asking or self._agent.question:
            self.attention.ask()

    def _ignore(self, heard: Heard) -> None:
        # A word or two may be a misheard answer. More is another conversation, whose "yes" is not for the robot.
        if len(words_of(heard.text)) > 2:
            self._agent.internals.withdraw_read_back()
        if heard.garbled and self.attention.mode == "open":
            self._agent.announce(lines.NOT_CAUGHT)
        self._report(heard, None)
