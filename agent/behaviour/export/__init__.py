"""Skills in the formats of other tools: BehaviorTree.CPP, and pictures."""

from showtell.agent.behaviour.export.formats import FORMATS, Exported, export, is_export

__all__ = ["FORMATS", "Exported", "export", "is_export"]
