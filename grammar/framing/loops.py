"""Which bounds of a command belong to one loop, and which make a loop round a loop."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.frames import And, Quantity, Repeat, Task


def merged(loop: Repeat, adjacent: bool) -> Repeat:
    """The loop, as one with the loop in its body where both speak of the same. `adjacent` bounds were said in a row."""
    match body := loop.body:
        # In "repeatedly do this and that until ...", the bound is the whole loop's.
        case And((*steps, Repeat(step, None, None, each=None) as last)) if not _bounds(loop) and step != Task("wait"):
            return replace(last, body=And((*steps, step), body.ordered))
        case Repeat(each=None) if _is_one_loop(body, loop, adjacent):
            return replace(body, **{name: getattr(loop, name) for name in _bounds(loop)})
    return loop


def is_one_stretch(loop: Repeat) -> bool:
    """Whether an amount says where it ends, so that "keep going for six metres" is one drive."""
    roles = loop.body.roles if isinstance(loop.body, Task) else ()
    return not _bounds(loop) and any(role.prep in ("by", "for") and isinstance(role.object, Quantity) for role in roles)


def _bounds(loop: Repeat) -> set[str]:
    return {name for name in ("times", "seconds", "until", "while_", "every") if getattr(loop, name) is not None}


def _is_one_loop(inner: Repeat, outer: Repeat, adjacent: bool) -> bool:
    """Whether a further bound is the same loop's: "every minute for an hour" is, but "twice every minute" is not."""
    have, more = _bounds(inner), _bounds(outer)
    if have & more or (inner.body == Task("wait") and more <= {"times", "every"} and bool(have)):
        return False
    if have <= {"every"}:
        return True
    if more <= {"every"}:
        return "times" not in have and (inner.seconds is None or inner.seconds > (outer.every or 0))
    return adjacent and not ("seconds" in have and "times" in more)
