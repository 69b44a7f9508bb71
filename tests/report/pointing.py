"""What a reader does on an opened report, and what they then see."""

PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
_READ_CARD = """() => {
    const card = document.getElementById("details");
    const parts = [...card.querySelectorAll("b, p, dt, dd")];
    return card.checkVisibility() && parts.map((part) => part.textContent);
}"""


def settle(page):
    """Scrolling hides the card, and is announced a frame later."""
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


def box_of(locator):
    locator.evaluate("(part) => part.scrollIntoView({ block: 'center', inline: 'center' })")
    settle(locator.page)
    return locator.bounding_box()


def middle_of(locator):
    box = box_of(locator)
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def chart(page, title):
    return page.locator(f'figure[aria-label^="{title}"]')


def card(page):
    """The job's name and machine, and its facts by their headers; or None."""
    return _as_card(page.evaluate(_READ_CARD))


def point_at(page, x, y):
    page.mouse.move(x, y)
    return card(page)


def cards_along(locator, points):
    """Those that show at these points from the top left. One call is far quicker than the mouse."""
    sweep = f"""(part, points) => points.map(([x, y]) => {{
        const {{ left, top }} = part.getBoundingClientRect();
        part.dispatchEvent(new PointerEvent("pointermove", {{ clientX: left + x, clientY: top + y }}));
        return ({_READ_CARD})();
    }})"""
    return [_as_card(texts) for texts in locator.evaluate(sweep, points) if texts]


def first_lane(page):
    """The timeline's cards, from left to right."""
    width = round(page.locator("canvas").bounding_box()["width"])
    return cards_along(page.locator("canvas"), [[x, 33] for x in range(0, width, 24)])


def listed(page):
    """The rows that can be seen."""
    return page.locator("#work details[open]:visible tbody tr").evaluate_all(
        "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent))"
    )


def _as_card(texts):
    if not texts:
        return None
    name, machine, *facts = texts
    return {"name": name, "machine": machine, **dict(zip(facts[::2], facts[1::2], strict=True))}
