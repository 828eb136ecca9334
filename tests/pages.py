"""An HTML page as its tags, its anchors and its links."""

import re
from html.parser import HTMLParser


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.text, self.open, self.names, self.anchors, self.links = text, [], [], [], set()
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        attributes = dict(attrs)
        self.names.append(tag)
        self.anchors += [attributes["id"]] if "id" in attributes else []
        self.links |= {attributes["href"].removeprefix("#")} if "href" in attributes else set()
        self.open += [tag] * (tag != "meta")

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def assert_self_contained(self):
        """It is well formed and loads nothing, and each link leads to one place in it."""
        assert self.open == []
        assert not {"script", "link", "img", "iframe", "object", "mfenced"} & set(self.names)
        assert not re.search(r"//|url\(|@import|src=", self.text)
        assert len(self.anchors) == len(set(self.anchors))
        assert self.links <= set(self.anchors)
