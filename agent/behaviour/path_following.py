"""The primitives with which a robot follows a led motion, freely or over a thing."""

from showtell.demos.motions.naming import FOLLOW
from showtell.task_memory.primitives import Primitive, holds

FREE = Primitive(FOLLOW, (), ("follow the path",), variant="path")
OVER = Primitive(
    FOLLOW,
    ("thing",),
    ("follow the path over {thing}",),
    preconditions=(holds("accessible", "thing"), holds("reachable", "thing")),
    variant="path",
)
FOLLOWING = (FREE, OVER)
