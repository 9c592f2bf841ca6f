"""Turns demonstrations into skills: recordings, video, segmentation, reference frames and ranges."""
