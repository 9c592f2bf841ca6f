"""The grammar on OpenCCG: its export as XML, and a parser that runs it there."""

from showtell.grammar.openccg.parser import OpenCCGParser

__all__ = ["OpenCCGParser"]
