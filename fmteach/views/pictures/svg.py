"""The still picture as SVG, for pages that must work without scripts or matplotlib."""

from base64 import b64encode
from collections.abc import Collection
from html import escape

from ...core.netlist import Cell
from ...core.problem import Problem
from .layouts import DEFAULT_STYLE, Style, make_scene
from .scene import can_draw, too_large
from .shapes import Label, Marks, Shape, describe, hover_spots, shapes


def picture_svg(
    problem: Problem,
    side_a: Collection[Cell],
    marks: Marks | None = None,
    style: Style = DEFAULT_STYLE,
) -> str:
    """Markup that is safe to put in a page as it is."""
    if not can_draw(problem):
        return f"<p>{too_large(problem)}</p>"
    scene, marks = make_scene(problem, style), marks or Marks()
    body = "".join(map(_element, shapes(problem, scene, side_a, marks)))
    body += "".join(
        f'<circle cx="{spot.x:.0f}" cy="{spot.y:.0f}" r="{spot.size:.0f}" opacity="0">'
        f"<title>{escape(spot.text)}</title></circle>"
        for spot in hover_spots(scene)
    )
    about = escape(describe(problem, side_a, marks.hide_cut))
    return (
        f'<svg viewBox="0 0 {scene.width:.0f} {scene.height:.0f}" width="{scene.width:.0f}" '
        f'role="img" aria-label="{about}" font-family="sans-serif" text-anchor="middle" '
        f'stroke-linejoin="round" style="max-width:100%;background:#fff">{body}</svg>'
    )


def picture_image(
    problem: Problem, side_a: Collection[Cell], marks: Marks, style: Style, about: str = ""
) -> str:
    """The picture as an image. GitHub and untrusted notebooks keep that, but remove plain SVG."""
    svg = picture_svg(problem, side_a, marks, style)
    if not can_draw(problem):
        return svg
    document = svg.replace("<svg ", '<svg xmlns="http://www.w3.org/2000/svg" ', 1)
    about = about or describe(problem, side_a, marks.hide_cut)
    return image_html(document.encode(), "svg+xml", about, round(make_scene(problem, style).width))


def image_html(content: bytes, kind: str, about: str, width: int) -> str:
    source = f"data:image/{kind};base64,{b64encode(content).decode()}"
    return f'<img src="{source}" alt="{escape(about)}" width="{width}" style="max-width:100%">'


def _element(shape: Shape) -> str:
    if isinstance(shape, Label):
        return (
            f'<text x="{shape.x:.1f}" y="{shape.y:.1f}" dy=".35em" fill="{shape.colour}" '
            f'font-size="{shape.size}" font-weight="{700 if shape.bold else 400}">'
            f"{escape(shape.text)}</text>"
        )
    dash, gap = shape.dashes
    dashes = f'stroke-dasharray="{dash} {gap}" stroke-dashoffset="{dash / 2}"'
    ends = dashes if shape.dashed else 'stroke-linecap="round"'
    return (
        f'<path d="{shape.path}" transform="translate({shape.at[0]:.1f} {shape.at[1]:.1f})" '
        f'fill="{shape.fill}" stroke="{shape.stroke}" stroke-width="{shape.width:.1f}" {ends}/>'
    )
