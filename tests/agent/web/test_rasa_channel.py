"""Rasa's REST channel, as a chat widget uses it."""

import json

WEBHOOK = "/webhooks/rest/webhook"


def send(robot, message, **fields):
    return robot.http.post(WEBHOOK, json={"sender": "widget", "message": message, **fields}).raise_for_status().json()


def test_a_question_comes_with_buttons_whose_payloads_answer_it(serve):
    robot = serve()
    (question,) = send(robot, "put the block in the bin", metadata={"page": 1}, input_channel="web")
    assert (question["recipient_id"], question["buttons"][1]["title"]) == ("widget", "the green one")
    assert send(robot, question["buttons"][1]["payload"])[-1] == {"recipient_id": "widget", "text": "Done."}
    assert "in(green_block, bin)" in robot.get("scene")["facts"]


def test_in_real_time_the_answer_waits_for_the_task(serve):
    messages = serve(fast=False).http.post(f"{WEBHOOK}?wait=50", json={"message": "pick up the red block"}).json()
    assert messages == [{"recipient_id": "default", "text": text} for text in ("Okay.", "Done.")]


def test_a_stream_gives_each_message_as_it_comes(serve):
    robot = serve(fast=False)
    with robot.http.stream("POST", f"{WEBHOOK}?stream=true&wait=50", json={"message": "wait for 500 seconds"}) as sent:
        lines = sent.iter_lines()
        assert json.loads(next(lines))["text"] == "Okay."
        assert robot.get("state")["state"] == "running"
    robot.say("stop")
    text = robot.http.post(f"{WEBHOOK}?stream=true&wait=50", json={"message": "pick up the red block"}).text
    assert json.loads(text.splitlines()[-1])["text"] == "Done."


def test_a_widget_that_opens_is_greeted_and_disturbs_nothing(serve):
    robot = serve()
    robot.say("put the block in the bin")
    for intent in ("/get_started", "/restart", '/session_start{"a": 1}'):
        assert send(robot, intent)[0]["text"].startswith("I am a robot arm.")
    assert robot.get("state")["question"]["kind"] == "which"


def test_it_is_as_lenient_as_rasa(serve):
    robot = serve()
    assert robot.http.get("/webhooks/rest/").json() == {"status": "ok"}
    response = robot.http.post(
        WEBHOOK, content='{"sender": 7, "message": "hi"}', headers={"Content-Type": "text/plain"}
    )
    assert response.json()[0]["recipient_id"] == "7"
