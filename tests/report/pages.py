"""An HTML page as its tags, attributes and texts. The charts' labels are kept apart."""

from html.parser import HTMLParser

from yardopt import write_report


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.texts, self.labels = [], [], [], []
        self.feed(source)
        self.text = " | ".join(self.texts)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        if data.strip() and self.lasttag not in ("style", "script"):
            (self.labels if self.lasttag == "text" else self.texts).append(data.strip())


def page_of(instance, plan, folder):
    write_report(instance, plan, folder / "plan.html")
    return Page((folder / "plan.html").read_text(encoding="utf-8"))
