"""A rasa-sdk action by which a Rasa assistant hands the conversation to a running `showtell serve`."""

from __future__ import annotations

import asyncio
import http.client
import json
import os
import urllib.error
import urllib.request
from contextlib import suppress
from typing import Any

from showtell.agent.session import stops
from showtell.agent.web.limits import LONGEST_WAIT
from showtell.agent.web.rasa_messages import as_messages
from showtell.lexicon.errors import BadInput, ShowtellError

try:
    from rasa_sdk import Action, Tracker
    from rasa_sdk.events import ActionExecuted, ActiveLoop, UserUttered
    from rasa_sdk.executor import CollectingDispatcher
except ModuleNotFoundError as error:
    raise ShowtellError(
        'The action for Rasa is not installed. In Showtell\'s folder, run: pip install ".[rasa]"'
    ) from error

_SECONDS_TO_ANSWER = 10.0


def _seconds_in(variable: str) -> float:
    given = os.environ.get(variable) or "0"
    with suppress(ValueError):
        if 0 <= float(given) <= LONGEST_WAIT:
            return float(given)
    raise BadInput(f'{variable} takes a number of seconds from 0 to {LONGEST_WAIT:g}, not "{given}".')


class ActionShowtell(Action):  # type: ignore[misc]
    """Says the person's line to the robot, and utters its reply.

    Declare it as both an action and a form. It keeps that form active while the robot has a question open or a task
    under way, so that answers, a lesson's steps and "stop" reach the robot whatever intent Rasa takes them for.

    Its settings come from SHOWTELL_URL, SHOWTELL_TOKEN and SHOWTELL_WAIT, or from a subclass.
    """

    url = os.environ.get("SHOWTELL_URL", "http://127.0.0.1:8765")
    token = os.environ.get("SHOWTELL_TOKEN", "").strip()
    wait = _seconds_in("SHOWTELL_WAIT")
    """Seconds to wait for a task to end. Rasa takes no other message meanwhile, not even "stop"."""

    def name(self) -> str:
        return "action_showtell"

    async def run(self, dispatcher: CollectingDispatcher, tracker: Tracker, domain: Any) -> list[dict[str, Any]]:
        text = tracker.latest_message.get("text") or ""
        is_holding = tracker.active_loop_name == self.name()
        try:
            if is_holding and not stops(text):
                news = await self._post("wait", {})
                _utter(dispatcher, news)
                if not _has_the_floor(news):
                    return _handed_back(tracker)
            reply = await self._post("say", {"text": text, "wait": self.wait})
        except _Refused as refusal:
            dispatcher.utter_message(text=str(refusal))
            return []
        except ShowtellError as trouble:
            dispatcher.utter_message(text=str(trouble))
            return [ActiveLoop(None)] if is_holding else []
        _utter(dispatcher, reply)
        if _has_the_floor(reply) == is_holding:
            return []
        return [ActiveLoop(None if is_holding else self.name())]

    async def _post(self, route: str, body: dict[str, Any]) -> dict[str, Any]:
        return await asyncio.to_thread(self._post_and_wait, route, body)

    def _post_and_wait(self, route: str, body: dict[str, Any]) -> dict[str, Any]:
        headers = {"Content-Type": "application/json"} | (
            {"Authorization": f"Bearer {self.token}"} if self.token else {}
        )
        try:
            request = urllib.request.Request(f"{self.url.rstrip('/')}/api/{route}", json.dumps(body).encode(), headers)
            # The robot is near by, and its token is not for a proxy's eyes.
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with opener.open(request, timeout=self.wait + _SECONDS_TO_ANSWER) as response:
                reply: dict[str, Any] = json.load(response)
        except urllib.error.HTTPError as error:
            with error:
                refusal = f"The robot did not take that. {_detail(error)}"
            # With a wrong token or address no line will get through, and the assistant must not stay locked out.
            is_for_good = error.code == 401 or (route == "wait" and error.code != 429)
            raise (ShowtellError(refusal) if is_for_good else _Refused(refusal)) from None
        except (OSError, ValueError, http.client.HTTPException) as error:
            cause = getattr(error, "reason", error)
            raise ShowtellError(
                f'I cannot reach the robot at {self.url} ({cause}). Is "showtell serve" running?'
            ) from None
        return reply


class _Refused(ShowtellError):
    """The robot is there, and has refused this one line."""


def _detail(error: urllib.error.HTTPError) -> str:
    try:
        return str(json.load(error)["detail"])
    except (OSError, ValueError, LookupError, TypeError):
        return f"{error.code} {error.reason}."


def _has_the_floor(reply: dict[str, Any]) -> bool:
    return reply["asks"] is not None or reply["state"] == "running"


def _utter(dispatcher: CollectingDispatcher, reply: dict[str, Any]) -> None:
    for message in as_messages(reply["said"], reply["options"]):
        dispatcher.utter_message(**message)


def _handed_back(tracker: Tracker) -> list[dict[str, Any]]:
    """The robot came to rest before this line, so the line is the assistant's, which hears it once more."""
    message = tracker.latest_message
    again = UserUttered(message.get("text"), message, input_channel=tracker.get_latest_input_channel())
    return [ActiveLoop(None), ActionExecuted("action_listen"), again]
