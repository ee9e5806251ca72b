from django.template import Context, Template

from analysis.blocks import (
    BarChart,
    Bars,
    Bullets,
    Cell,
    Column,
    Drawing,
    Figure,
    Group,
    Heading,
    KeyFigures,
    Matrix,
    Note,
    Paragraph,
    Table,
    Text,
)


def render(*blocks):
    template = Template("{% load blocks %}{% render_blocks blocks %}")
    return template.render(Context({"blocks": blocks}))


def blocks_with(text, link):
    return [
        Heading(text),
        Paragraph(text),
        Note(text, warning=True),
        Bullets([text]),
        KeyFigures([Figure(text, text, note=text, link=link)]),
        Table(text, [Column(text)], [[text]], total=[text], links=[link], note=text),
        Matrix(text, [text], [text], [[Cell(text, link, shade=2)]], text, text),
        BarChart(text, [text], [Bars(text, [1], links=[link])], note=text),
        Drawing(text, 90, 90, [Group([Text(0, 0, text)], link, text, {"code": text})]),
    ]


def test_users_text_stays_text_and_a_link_cannot_run_a_script():
    html = render(*blocks_with('"><img src=x>', "javascript:alert(1)"))
    assert "&lt;img" in html
    assert "<img" not in html
    assert "javascript:" not in html


def test_nothing_needs_an_inline_style():
    assert "style" not in render(*blocks_with("Launch", "/accidents/"))


def test_a_chart_has_its_links_and_its_table():
    html = render(BarChart("Types", ["Fire"], [Bars("Accidents", [1200], links=["/a/?b=1&c=2"])]))
    picture, table = html.split("<details>")
    assert '<a href="/a/?b=1&amp;c=2" aria-label="Fire – Accidents: 1,200">' in picture
    assert '<th scope="row">Fire</th>' in table
    assert ">1,200</a></td>" in table


def test_an_unknown_is_not_shown_as_zero():
    html = render(Table("t", [Column("Type"), Column("Deaths", ",d")], [["a", None], ["b", 0]]))
    assert html.count('<span title="Not known">–</span>') == 1
    assert html.count(">0</td>") == 1
