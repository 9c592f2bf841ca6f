"""The tree as the page shows it. Each status comes from the job's progress, since a halt resets those of py_trees."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

from py_trees.behaviour import Behaviour

from showtell.agent.behaviour.agenda import Agenda
from showtell.agent.behaviour.jobs import Job
from showtell.agent.behaviour.nodes.asking import Asking
from showtell.agent.behaviour.nodes.base import StepNode
from showtell.agent.behaviour.nodes.conditional import Alternatives, Conditional
from showtell.agent.behaviour.nodes.instant import Delegate
from showtell.agent.behaviour.nodes.loop import Loop
from showtell.agent.behaviour.nodes.perform import Perform, Trail
from showtell.agent.web.shapes import NodeStatus, TreeNode, TreeView

_MOST_NODES = 400
_MOST_DEPTH = 60
_OVER = ("done", "skipped")


def tree_view(agenda: Agenda) -> TreeView:
    numbers = count()
    last = None if isinstance(agenda.last_ended, Delegate) else agenda.last_ended  # Its order stands for it.

    def task(root: Behaviour) -> TreeNode:
        job = next((node.step.job for node in root.iterate() if isinstance(node, StepNode)), None)
        return _Walk(job, agenda, numbers).view(root) if job else TreeNode(root.name, "done", "", [])

    roots, watchers = agenda.children[: len(agenda.jobs)], agenda.children[len(agenda.jobs) :]
    orders = [
        TreeNode(node.name, "on hold" if order.held else "standing", "", [])
        for node, order in zip(watchers, agenda.runtime.orders, strict=False)
    ]
    return TreeView([*map(task, roots), *orders], task(last) if last and not roots else None)


class _Walk:
    """Past the limits on size, only the path to the current step is kept."""

    def __init__(self, job: Job, agenda: Agenda, numbers: Iterator[int]) -> None:
        self._job, self._executor, self._numbers = job, agenda.runtime.executor, numbers
        self._path = {step.progress for step in job.current.outwards()} if job.current else set()
        self._current: NodeStatus = (
            "given up" if job.outcome else "stopped" if job.held else "running" if job is agenda.active else "waiting"
        )

    def view(self, node: Behaviour, depth: int = 0, *, passed: bool = False) -> TreeNode:
        """A node has been `passed` if one around it is over, so it will never run."""
        if isinstance(node, Asking):
            return TreeNode(node.name, "asking", node.feedback_message, [])
        if isinstance(node, Perform):
            status = self._of_move(node)
            return TreeNode(node.name, status, node.feedback_message if status == "failed" else "", [])
        over = passed or (isinstance(node, StepNode) and node.progress.done)
        shown = self._children(node, over)
        children = [
            self.view(child, depth + 1, passed=over or self._is_passed_over(node, child))
            for child in shown
            if depth < _MOST_DEPTH and (next(self._numbers) < _MOST_NODES or self._is_current(child))
        ]
        if isinstance(node, Alternatives):
            tried = node.progress.branch.alternative
            children[:tried] = [TreeNode(each.name, "failed", "", each.children) for each in children[:tried]]
        statuses = [child.status for child in children]
        status = self._of_step(node, statuses, passed) if isinstance(node, StepNode) else _of_group(statuses)
        has_note = status == "running" or isinstance(node, Conditional | Loop)
        return TreeNode(
            node.name,
            status,
            node.feedback_message if has_note else "",
            children,
            len(shown) - len(children),
            not isinstance(node, StepNode),
        )

    def _children(self, node: Behaviour, over: bool) -> list[Behaviour]:
        made = node.progress.attachment(Trail).done if isinstance(node, StepNode) else []
        asked = self._job.asked

        def matters(child: Behaviour) -> bool:
            if isinstance(child, Asking):
                return not over and asked is not None and asked.need == child.need
            if isinstance(child, Perform):
                return child not in made and self._of_move(child) not in ("done", *["waiting"] * over)
            return not (over and isinstance(node, Loop)) or (isinstance(child, StepNode) and child.progress.done)

        return [*made, *filter(matters, node.children)]

    def _is_current(self, node: Behaviour) -> bool:
        if isinstance(node, StepNode):
            return node.progress in self._path
        return not node.children or any(map(self._is_current, node.children))

    @staticmethod
    def _is_passed_over(node: Behaviour, child: Behaviour) -> bool:
        """Whether it is the branch of an "if" that was not taken."""
        verdict = node.progress.branch.verdict if isinstance(node, Conditional) else None
        return verdict is not None and child in node.children[:2] and (child is node.children[0]) != verdict

    def _of_move(self, node: Perform) -> NodeStatus:
        if node.attempt is None:
            return "waiting"
        if node.attempt is self._executor.attempt:
            return "running"
        status = node.attempt.outcome.status
        return status if status == "done" or status == "failed" else "stopped"

    def _of_step(self, node: StepNode, below: Sequence[NodeStatus], passed: bool) -> NodeStatus:
        progress, asked = node.progress, self._job.asked
        if progress.done:
            is_left_out = any(step.progress.intervention.left_out for step in node.step.outwards())
            only_skipped = set(below) == {"skipped"} and not isinstance(node, Conditional | Alternatives)
            return (
                "skipped" if (is_left_out and not below) or progress.intervention.left_out or only_skipped else "done"
            )
        if passed:
            return "failed" if "failed" in below else "skipped"
        if asked and asked.progress is progress and "asking" not in below:
            return "asking"
        return self._current if progress in self._path else "waiting"


def _of_group(below: Sequence[NodeStatus]) -> NodeStatus:
    """That of a node with no progress of its own, such as "in order"."""
    for status in below:
        if status not in (*_OVER, "waiting"):
            return "running" if status == "asking" else status
    return "waiting" if "waiting" in below else "skipped" if set(below) == {"skipped"} else "done"
