"""What a run should feel like, and motions that were led: Collaborative Incremental Programming (CIP).

`anomalies`, `forces`, `steps`, `feel` and `branches` serve every run of a skill, so they do without numpy.
"""

RATE = 50
"""Samples a second (CIP §4.1)."""
