"""The page as a planner meets it in Chromium."""

import subprocess

import pytest

from tests.report.pointing import PHONE, card, cards_along, chart, first_lane, listed, middle_of, point_at
from tests.report.samples import MARKUP, SMALL, large, renamed, small
from tests.support import shipped, shipped_result
from yardopt.core.spreadsheets import fit_for_xml
from yardopt.problems import PROBLEMS
from yardopt.report import page_work

each_problem = pytest.mark.parametrize("problem", SMALL)
DAY = shipped("pickup-260-100-2"), shipped_result("pickup-260-100-2")


def work_list(instance, result):
    problem = PROBLEMS[instance.problem]
    plan = problem.plan_type(**result["plan"]) if isinstance(result, dict) else result.plan
    return problem.work_list.frame_of(instance, plan)


def printed(page, pdftotext, path):
    page.pdf(path=path, format="A4")
    text = subprocess.run(
        [pdftotext, "-layout", path, "-"], check=True, capture_output=True, text=True
    ).stdout
    return text.split("\f")[:-1]


@each_problem
def test_a_phones_first_screen_has_the_answers_and_nothing_sticks_out(opened, problem):
    page = opened(*small(problem), **PHONE)
    answers = page.locator(".answers").bounding_box()
    assert page.locator("h1").bounding_box()["y"] < answers["y"] < 800 - answers["height"]
    assert page.locator(".answers p").nth(1).inner_text().startswith("The bottleneck is")
    assert page.evaluate("document.documentElement.scrollWidth") == 390


@pytest.mark.parametrize(
    ("problem", "title", "label", "below", "facts"),
    [
        ("unloading", "Cranes by bay", "c3", 0, {"machine": "Crane QC1", "Bay": "2", "End (s)": "538"}),
        ("unloading", "Trips", "c3", 0, {"Truck": "1", "Truck back (s)": "619"}),
        ("loading", "From the yard", "c6", 0, {"machine": "Quay crane QC2", "Start (s)": "686.4"}),
        ("relay", "The cranes", "i2", -10, {"machine": "Landside crane B1", "To": "bay 1"}),
        ("pickup", "The cranes", "c13", 13, {"machine": "Crane YC1", "Stack": "2", "Start (s)": "378"}),
        ("pickup", "How long", "c13", -30, {"Arrival (s)": "100", "Stay (s)": "398"}),
        ("pickup", "The stacks", "c1", 0, {"Kind": "retrieval", "Tier": "1"}),
    ],
)
def test_pointing_at_a_named_job_gives_its_details(opened, problem, title, label, below, facts):
    page = opened(*small(problem))
    names = chart(page, title).get_by_text(label, exact=True)
    # Loading's legend comes after its bars.
    x, y = middle_of(names.nth(-2 if problem == "loading" else -1))
    assert point_at(page, x, y + below).items() >= (facts | {"name": label}).items()
    assert point_at(page, 2, y) is None


def test_pointing_at_a_window_or_an_arrow_gives_its_details(opened):
    instance, result = shipped("appointments-overflow"), shipped_result("appointments-overflow")
    page, window = opened(instance, result), result["plan"]["windows"][-1]
    windows = chart(page, "Delivery windows")
    _, y = middle_of(windows.get_by_text(window["vessel"], exact=True))
    hours = [windows.get_by_text(hour, exact=True).bounding_box() for hour in ("0", "12")]
    zero, noon = (box["x"] + box["width"] / 2 for box in hours)
    seen = point_at(page, zero + (noon - zero) * (window["open_hour"] + window["close_hour"]) / 24, y)
    assert (seen["name"], float(seen["Open hour"])) == (window["vessel"], window["open_hour"])

    move, cranes = result["plan"]["moves"][-1], chart(page, "Cranes by block")
    x, y = middle_of(cranes.locator("[clip-path] > use").last)  # the dot at which the last arrow starts
    assert point_at(page, x, y)["Shift"] == str(move["shift"])


def test_a_tap_gives_details_that_fit_the_phone_until_the_next_tap(opened):
    page = opened(*small("unloading"), **PHONE)
    page.touchscreen.tap(*middle_of(chart(page, "Cranes by bay").get_by_text("c3", exact=True)))
    box = page.locator("#details").bounding_box()
    assert card(page)["name"] == "c3" and 0 <= box["x"] <= 390 - box["width"]
    page.touchscreen.tap(3, 3)
    assert card(page) is None


@each_problem
def test_any_of_3000_jobs_can_be_found_and_pointed_at(opened, problem):
    instance, result = large(problem)
    page, rows = opened(instance, result), work_list(instance, result)
    column = next(name for name in ("id", "container", "vessel") if name in rows)
    names = set(rows[column].dropna())
    assert len(names) >= 3000 and page.locator("#work tbody tr").count() == 0

    main = page.locator(".chart", has=page.get_by_text("Point at a job")).first.locator("svg")
    cards = cards_along(main, [[500, down] for down in range(0, 500, 10)])
    assert len(names & {seen["name"] for seen in cards}) >= 2

    name = rows[column].dropna().iloc[1234]
    page.fill("#search", name)
    own = rows[(rows == name).any(axis=1)]
    assert len(listed(page)) == len(own) and all(name in row for row in listed(page))
    assert any(name in seen.values() for seen in first_lane(page))


def test_the_timeline_zooms_and_moves(opened):
    page = opened(*DAY)

    def starts():
        """Of the first and the last job in view."""
        first, *_, last = first_lane(page)
        return [tuple(map(int, seen["Start (h:mm:ss)"].split(":"))) for seen in (first, last)]

    whole = starts()
    page.click("#zoom-in")
    close = starts()
    assert whole[0] < close[0] < close[1] < whole[1]
    x, y = middle_of(page.locator("canvas"))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 400, y)
    page.mouse.up()
    assert all(after > before for after, before in zip(starts(), close, strict=True))
    page.click("#whole")
    assert starts() == whole


def test_the_search_prefers_whole_values_and_the_list_comes_in_parts(opened):
    page, rows = opened(*DAY), work_list(*DAY)

    def found(query):
        page.fill("#search", query)
        return int(page.inner_text("#found").split()[0])

    bay = rows["bay"].mode()[0]
    assert found(f"Bay {bay}") == sum(rows["bay"] == bay) == len(listed(page))
    assert found("yc2 reloc") == sum((rows["crane"] == "YC2") & (rows["kind"] == "relocation"))
    assert found("bay 999") == 0 == len(listed(page))
    page.fill("#search", "")
    busiest = rows["crane"].mode()[0]
    page.select_option("#machine", label=f"Crane {busiest}")
    assert len(listed(page)) == 200
    page.locator("#work details:visible button").click()
    assert [row[1] for row in listed(page)] == list(rows["container"][rows["crane"] == busiest])


def test_print_has_every_row_and_column_with_headers_on_each_sheet(opened, pdftotext, tmp_path):
    page, rows = opened(*DAY), work_list(*DAY)
    sheets = printed(page, pdftotext, tmp_path / "all.pdf")
    lines = [line.split() for sheet in sheets for line in sheet.splitlines()]
    lifts = [line for line in lines if line[:1] in (["retrieval"], ["relocation"])]
    assert [line[1] for line in lifts] == list(rows["container"])
    assert {len(line) for line in lifts} == {10}
    with_rows = [sheet for sheet in sheets if "\n retrieval" in sheet or "\nretrieval" in sheet]
    assert len(with_rows) > 4 and all("Container" in sheet and "Crane YC" in sheet for sheet in with_rows)
    assert "Zoom in" not in "".join(sheets) and listed(page) == []

    page.fill("#search", "yc2 reloc")
    narrowed = "".join(printed(page, pdftotext, tmp_path / "found.pdf")).partition("Work list")[2]
    assert "“yc2 reloc”" in narrowed and "relocation" in narrowed and "retrieval" not in narrowed


def test_without_scripts_the_list_is_there_and_no_dead_control(opened, pdftotext, tmp_path):
    page, rows = opened(*DAY, java_script_enabled=False), work_list(*DAY)
    assert not page.is_visible("#search") and page.locator(".hint:visible").count() == 0
    on_paper = "".join(printed(page, pdftotext, tmp_path / "plain.pdf")).partition("Work list")[2]
    assert on_paper.count("retrieval") == 260
    page.click("#work summary")
    assert page.locator("#work tbody tr:visible").count() == sum(rows["crane"] == "YC1")


def test_a_list_too_long_for_the_text_says_so_and_the_script_still_has_it_all(opened, monkeypatch):
    monkeypatch.setattr(page_work, "MOST_ROWS_AT_ONCE", 4)
    plain = opened(*small("unloading"), java_script_enabled=False)
    assert plain.locator("#work tbody tr").count() == 4 and "the first 2" in plain.inner_text("#work")
    page = opened(*small("unloading"))
    assert len(listed(page)) == 10 and "the first 2" not in page.inner_text("#work")


@each_problem
def test_names_stay_text(opened, problem):
    instance, result, names = renamed(problem)
    page = opened(instance, result, viewport={"width": 600, "height": 900})
    assert page.title().startswith(MARKUP) and MARKUP in page.locator(".note").all_text_contents()
    cells = {cell for row in listed(page) for cell in row}
    used = set(work_list(instance, result).filter(["id", "container", "vessel"]).iloc[:, 0].dropna())
    assert set(map(fit_for_xml, used)) <= cells
    assert first_lane(page)[0]["name"] in map(fit_for_xml, names)
    assert page.locator("img, i, u, td b, dd b, b b").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 600
