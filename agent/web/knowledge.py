"""What the memory holds, in words: the skills with their versions, all else that was taught, and an open lesson."""

from __future__ import annotations

from collections.abc import Iterator
from difflib import ndiff

from showtell.agent.dialogue.teaching.versions import restore, versions_of
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import reports, showing
from showtell.agent.sharing.titles import sort_of, summary
from showtell.agent.web.limits import Refusal
from showtell.agent.web.shapes import KnownView, LessonView, SkillVersion, SkillView, StepChange
from showtell.task_memory.changelog import Version
from showtell.task_memory.skills import Skill, key


class KnowledgeViews:
    """A list is the same object for as long as what it shows has not changed."""

    def __init__(self, talk: DialogueState) -> None:
        self._talk = talk
        self._skills: dict[int, tuple[Skill, SkillView]] = {}
        self._skill_list: tuple[int, list[SkillView]] | None = None
        self._others: tuple[object, list[KnownView]] | None = None

    def skills(self) -> list[SkillView]:
        memory = self._talk.memory
        if self._skill_list is None or self._skill_list[0] != memory.revision:
            # By identity, since comparing skills would mean comparing all of their demonstrations.
            self._skills = {
                id(skill): self._skills.get(id(skill)) or (skill, self._skill_view(skill))
                for skill in reversed(memory.all(Skill))
            }
            self._skill_list = (memory.revision, [view for _, view in self._skills.values()])
        return self._skill_list[1]

    def others(self) -> list[KnownView]:
        """All but the skills, the latest first."""
        memory, passing = self._talk.memory, self._talk.runtime.passing_rules
        if self._others is None or self._others[0] != (memory.revision, passing):
            stored = reversed(list(memory.everything().items()))
            views = [
                KnownView(key(rule), sort_of(rule), self._talk.words.rule(rule).replace('"', ""), False)
                for rule in passing
            ]
            views += [
                KnownView(k, sort_of(each), summary(each), True) for k, each in stored if not isinstance(each, Skill)
            ]
            self._others = ((memory.revision, passing), views)
        return self._others[1]

    def lesson(self) -> LessonView | None:
        talk = self._talk
        if not talk.drafts:
            return None
        draft = talk.drafts[-1]
        shown = [showing.deed(talk.words, mark) for mark in talk.stage.marks] if talk.stage else []
        return LessonView(talk.words.do(draft.task), shown or self._steps(draft))

    def history(self, only: str = "") -> list[SkillVersion]:
        """The versions of the skill with that key, under its earlier names too, or those of all skills."""
        history = self._talk.memory.history()
        keys = {each.key for each in history if isinstance(each.known, Skill) and only in ("", each.key)}
        numbered = {
            (version.key, version.time, version.words): view for k in keys for version, view in self._numbered(k)
        }
        views = ((each, numbered.get((each.key, each.time, each.words))) for each in history)
        return [view or self._version_view(each, None, []) for each, view in views if view or each.key in keys]

    def restore(self, its_key: str, number: int) -> None:
        """As "go back to version two" does. The conversation says how that went."""
        if not isinstance(skill := self._talk.memory.get(its_key), Skill):
            raise Refusal(409, "There is no such skill any more.")
        self._talk.memory.rely_on_present()
        restore(self._talk, skill, number, f"go back to version {number}")

    def _numbered(self, its_key: str) -> Iterator[tuple[Version, SkillVersion]]:
        """The numbers are those that the person can say."""
        skill, before = self._talk.memory.get(its_key), list[str]()
        for number, (known, version) in enumerate(
            versions_of(self._talk, skill) if isinstance(skill, Skill) else (), 1
        ):
            yield version, self._version_view(version, number, _changes(before, self._steps(known)))
            before = self._steps(known)

    def _steps(self, skill: Skill) -> list[str]:
        commands = skill.body.steps if skill.body.ordered or not skill.body.steps else (skill.body,)
        return [reports.step(self._talk.words, skill, command) for command in commands]

    def _skill_view(self, skill: Skill) -> SkillView:
        words = self._talk.words
        return SkillView(key(skill), words.do(skill.task), self._steps(skill), reports.read_back(words, skill))

    def _version_view(self, version: Version, number: int | None, changes: list[StepChange]) -> SkillVersion:
        read_back = reports.read_back(self._talk.words, version.known) if isinstance(version.known, Skill) else None
        return SkillVersion(version.key, version.time, version.words, read_back, number, changes)


def _changes(before: list[str], after: list[str]) -> list[StepChange]:
    marked = (line for line in ndiff(before, after) if line[0] != "?")
    return [
        StepChange("added" if each[0] == "+" else "removed" if each[0] == "-" else "kept", each[2:]) for each in marked
    ]
