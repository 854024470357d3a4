"""What a page is, with no pixels."""

from tinypane.ui._visitor import Visitor

__all__ = ["Visitor"]
