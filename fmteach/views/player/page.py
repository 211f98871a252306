"""The player as one HTML file that needs no Python and no network."""

import json
from html import escape

from ...core.trace import Trace
from .. import assets
from ..narration import heading
from ..pictures.layouts import Style
from .script import SCRIPTS, Script, usual_panels

BRANCH_CHARACTERS = 330_000  # Each branch is a run of its own, so more would be slow.
PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:;
  script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
<body class="fm-page">
<main></main>
<noscript>This page needs JavaScript to step through the algorithm.</noscript>
<script type="application/json">{data}</script>
<script type="module">{script}
openPage(document.querySelector("main"), JSON.parse(document.querySelector("script").textContent));
</script>
</body>
</html>
"""


def player_page(trace: Trace, style: Style) -> str:
    """The page, with as many what-if branches as keep it small."""
    script = Script(trace, style.labels)
    script.add_branches(BRANCH_CHARACTERS)
    return PAGE.format(
        title=escape(heading(trace)),
        style=assets.style("views/player/player.css"),
        data=json.dumps(
            {
                "picture_layout": style.layout,
                "show": usual_panels(trace),
                "_script": script.packed(),
            }
        ),
        script=assets.script(*SCRIPTS),
    )
