"""These tests need the `vision` extra."""

from importlib.util import find_spec

collect_ignore_glob = [] if find_spec("cv2") and find_spec("mediapipe") else ["test_*.py"]
