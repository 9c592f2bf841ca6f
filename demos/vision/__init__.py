"""Video to recordings: hands, markers and the camera. It needs the `vision` extra."""

from importlib.util import find_spec

from lexicon.errors import ShowtellError

if not (find_spec("cv2") and find_spec("mediapipe")):
    raise ShowtellError('Video, markers and cameras need the vision extra: pip install ".[vision]"')
