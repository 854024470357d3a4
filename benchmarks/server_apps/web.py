"""The same form as HTML, from Starlette and Jinja. It keeps no session, which only makes it faster."""

import os
from itertools import count

from jinja2 import DictLoader, Environment
from starlette.applications import Starlette
from starlette.routing import Route
from starlette.templating import Jinja2Templates

FORM = """<!doctype html>
<title>Sign up</title>
<h1>{{ heading }}</h1>
<form method="post">
  <label>Name <input name="name" maxlength="40" value="{{ name }}"></label>
  <label><input type="checkbox" name="news"{% if news %} checked{% endif %}> Newsletter</label>
  <button>Send</button>
</form>
"""

IS_FRESH = os.environ.get("WORK", "").startswith("new")
visits = count(100_000)
templates = Jinja2Templates(env=Environment(loader=DictLoader({"form.html": FORM}), autoescape=True))


async def form(request):
    heading = f"Sign up, visitor {next(visits)}" if IS_FRESH else "Sign up"
    return templates.TemplateResponse(request, "form.html", {"heading": heading, "name": "", "news": False})


app = Starlette(routes=[Route("/", form)])
