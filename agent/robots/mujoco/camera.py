"""Pictures of the arm and its world, from MuJoCo's own renderer."""

from __future__ import annotations

import io
import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from typing import Any, TypeVar

import mujoco
import numpy as np
from PIL import Image, ImageColor

from showtell.agent.robots.mujoco.model import specified
from showtell.agent.robots.mujoco.physics import Snapshot
from showtell.agent.robots.mujoco.viewpoint import LARGEST, Viewpoint
from showtell.lexicon.errors import ShowtellError
from showtell.task_memory.scene import Thing

_LOOK_AT = (0.38, 0.0, 0.24)
_BACKDROP = (0.87, 0.89, 0.92)
_FURNITURE, _CONTAINER, _LOOSE = "#cdb892", "#8794a3", "#d9843b"
# On Linux, EGL needs no display, and Mesa draws without a graphics card.
_CONTEXTS = {"linux": "mujoco.egl", "darwin": "mujoco.cgl"}

T = TypeVar("T")


class Renderer:
    """Any thread may use it. It draws on a thread of its own, to which its OpenGL context belongs."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "camera")
        self._gl: Any = None
        self._context: Any = None
        self._things: tuple[Thing, ...] | None = None

    def take(self, snapshot: Snapshot, viewpoint: Viewpoint, then: Callable[[Image.Image], T]) -> Future[T]:
        """Draws a picture and hands it to a function. It fails with `ShowtellError` where nothing can be drawn."""
        return self._thread.submit(lambda: then(self._draw(snapshot, viewpoint)))

    def close(self) -> None:
        """Waits for the pictures that have been asked for."""
        with suppress(RuntimeError):  # It has been closed before.
            self._thread.submit(self._free)
        self._thread.shutdown()

    def _free(self) -> None:
        for resource in filter(None, (self._context, self._gl)):
            resource.free()

    def _draw(self, snapshot: Snapshot, viewpoint: Viewpoint) -> Image.Image:
        self._gl = self._gl or _gl_context()
        if snapshot.things is not self._things:
            self._load(snapshot)
        model, data = self._model, self._data
        data.qpos[:] = snapshot.qpos
        mujoco.mj_kinematics(model, data)
        mujoco.mj_camlight(model, data)
        camera = mujoco.MjvCamera()
        camera.lookat, camera.distance = _LOOK_AT, viewpoint.distance
        camera.azimuth, camera.elevation = viewpoint.azimuth, viewpoint.elevation
        mujoco.mjv_updateScene(model, data, mujoco.MjvOption(), None, camera, mujoco.mjtCatBit.mjCAT_ALL, self._scene)
        frame = mujoco.MjrRect(0, 0, viewpoint.width, viewpoint.height)
        pixels = np.empty((viewpoint.height, viewpoint.width, 3), np.uint8)
        mujoco.mjr_render(frame, self._scene, self._context)
        mujoco.mjr_readPixels(pixels, None, frame, self._context)
        return Image.fromarray(pixels[::-1])

    def _load(self, snapshot: Snapshot) -> None:
        spec = specified(snapshot.things, snapshot.floor, visual=True)
        for thing, body in zip(reversed(snapshot.things), reversed(spec.bodies), strict=False):
            for geom in body.geoms:
                geom.rgba = _colour(thing)
        _stage(spec)
        self._model = spec.compile()
        self._data, self._scene = mujoco.MjData(self._model), mujoco.MjvScene(self._model, self._model.ngeom + 100)
        if self._context:
            self._context.free()
        self._context = mujoco.MjrContext(self._model, mujoco.mjtFontScale.mjFONTSCALE_50)
        mujoco.mjr_setBuffer(mujoco.mjtFramebuffer.mjFB_OFFSCREEN, self._context)
        self._things = snapshot.things


def jpeg(picture: Image.Image) -> bytes:
    picture.save(file := io.BytesIO(), "JPEG", quality=85)
    return file.getvalue()


def _gl_context() -> Any:
    try:
        context = import_module(_CONTEXTS.get(sys.platform, "mujoco.glfw")).GLContext(*LARGEST)
        context.make_current()
    except Exception as error:  # PyOpenGL raises all kinds when a library is missing.
        advice = "On Debian or Ubuntu: apt install libegl1 libgl1 libgl1-mesa-dri"
        raise ShowtellError(f"Pictures need OpenGL, which did not start ({error}). {advice}") from error
    return context


def _stage(spec: Any) -> None:
    """Light, a plinth for the arm, and a backdrop in place of the floor, which would hide a table's edge."""
    spec.visual.global_.offwidth, spec.visual.global_.offheight = LARGEST
    spec.stat.extent, spec.stat.center, spec.visual.map.znear, spec.visual.map.zfar = 1.0, _LOOK_AT, 0.1, 30.0
    spec.visual.quality.shadowsize = 0  # Without a graphics card, shadows take several times as long as all the rest.
    spec.visual.headlight.ambient, spec.visual.headlight.diffuse = (0.38,) * 3, (0.32,) * 3
    spec.visual.headlight.specular = (0.0,) * 3
    sun = mujoco.mjtLightType.mjLIGHT_DIRECTIONAL
    spec.worldbody.add_light(type=sun, pos=(1, 0.6, 3), dir=(-0.2, -0.2, -1), diffuse=(0.42,) * 3, specular=(0.0,) * 3)
    sky, flat = mujoco.mjtTexture.mjTEXTURE_SKYBOX, mujoco.mjtBuiltin.mjBUILTIN_FLAT
    spec.add_texture(name="backdrop", type=sky, builtin=flat, rgb1=_BACKDROP, rgb2=_BACKDROP, width=8, height=48)
    spec.worldbody.add_geom(size=(0.13, 0.11, 0.02), pos=(-0.04, 0, -0.021), type=mujoco.mjtGeom.mjGEOM_BOX)
    spec.geom("floor").rgba = (0.0, 0.0, 0.0, 0.0)


def _colour(thing: Thing) -> tuple[float, ...]:
    usual = _CONTAINER if thing.container else _LOOSE if thing.movable else _FURNITURE
    named = (word for word in thing.attributes if word.lower() in ImageColor.colormap)
    return (*(0.1 + 0.85 * part / 255 for part in ImageColor.getrgb(next(named, usual))[:3]), 1.0)
