"""What a page is, with no pixels."""

from tinypane.ui._app import App
from tinypane.ui._button import BACK, Button, Link, ServiceLink
from tinypane.ui._canvas import Canvas
from tinypane.ui._chart import Chart
from tinypane.ui._choice import Choice
from tinypane.ui._containers import Card, Column, Dialog, Row
from tinypane.ui._image import Icon, Image, QRCode
from tinypane.ui._input import Invalid
from tinypane.ui._menu import Menu
from tinypane.ui._meters import Gauge, Progress
from tinypane.ui._moment_input import DateInput, TimeInput
from tinypane.ui._number_input import NumberInput
from tinypane.ui._page import Dialogue, Page
from tinypane.ui._script import Output
from tinypane.ui._slider import Slider
from tinypane.ui._table import Table
from tinypane.ui._tabs import Tabs
from tinypane.ui._text import Divider, Heading, Notice, Text
from tinypane.ui._text_input import TextInput
from tinypane.ui._theme import Theme
from tinypane.ui._toggle import Toggle
from tinypane.ui._visitor import Visitor
from tinypane.ui._widget import Widget

__all__ = [
    "BACK",
    "App",
    "Button",
    "Canvas",
    "Card",
    "Chart",
    "Choice",
    "Column",
    "DateInput",
    "Dialog",
    "Dialogue",
    "Divider",
    "Gauge",
    "Heading",
    "Icon",
    "Image",
    "Invalid",
    "Link",
    "Menu",
    "Notice",
    "NumberInput",
    "Output",
    "Page",
    "Progress",
    "QRCode",
    "Row",
    "ServiceLink",
    "Slider",
    "Table",
    "Tabs",
    "Text",
    "TextInput",
    "Theme",
    "TimeInput",
    "Toggle",
    "Visitor",
    "Widget",
]
