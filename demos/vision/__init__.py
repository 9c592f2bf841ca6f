"""Video to recordings: hands, markers and the camera. It needs the `vision` extra, and only hands need MediaPipe."""

from importlib.util import find_spec

from showtell.lexicon.errors import ShowtellError

if not (find_spec("cv2") and find_spec("av")):
    raise ShowtellError('Video, markers and cameras need the vision extra: pip install ".[vision]"')
try:
    import cv2  # noqa: F401
except ImportError as error:
    raise ShowtellError(f"OpenCV cannot be loaded ({error}). `showtell doctor vision` says what to install.") from None
