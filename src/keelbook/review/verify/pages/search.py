"""Finding a document's runs in the text of its pages, wherever lines and pages happen to break."""

from __future__ import annotations

import bisect
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

from keelbook.document.transcript import SIGNS, Run, bare

TAKEN = "\0"
_TRIED = 2

Span = tuple[int, int]


def _lines(text: str) -> Iterator[str]:
    """A sign that a line break repeats counts once."""
    last = ""
    for line in filter(None, map(bare, text.splitlines())):
        yield line[1:] if line[0] == last and last in SIGNS else line
        last = line[-1]


class Search:
    """All the text as one string, from which runs are struck out as they are found."""

    def __init__(self, texts: Sequence[str]) -> None:
        pages = [[*_lines(text), TAKEN] for text in texts]
        self.text = "".join(line for page in pages for line in page)
        self.starts = [0, *itertools.accumulate(sum(map(len, page)) for page in pages)]
        """Of each page, and then the end."""
        self._lines = {0, *itertools.accumulate(len(line) for page in pages for line in page)}

    def page(self, position: int) -> int:
        return min(bisect.bisect_right(self.starts, position), len(self.starts) - 1)

    def end(self, page: int) -> int:
        return self.starts[min(page, len(self.starts) - 1)]

    def ends_line(self, position: int) -> bool:
        return position in self._lines

    def strike(self, spans: Iterable[Span]) -> None:
        letters = list(self.text)
        for start, end in spans:
            letters[start:end] = TAKEN * (end - start)
        self.text = "".join(letters)

    def whole(self, wanted: str, low: int, high: int) -> Span | None:
        """At ``low`` itself, or else preferably at the start of a line."""
        start = first = self.text.find(wanted, low, high)
        while start > low and start not in self._lines:
            start = self.text.find(wanted, start + 1, high)
        start = first if start < 0 else start
        return None if start < 0 else (start, start + len(wanted))

    def at(self, wanted: str, position: int) -> Span | None:
        """Where one run ends in the sign with which the next begins, the two count as one."""
        for start in (position, position - (wanted[0] in SIGNS)):
            if self.text.startswith(wanted, start):
                return start, start + len(wanted)
        return None

    def broken(self, wanted: str, position: int) -> list[Span]:
        """Whole lines from here, and the rest on the pages that follow."""
        return self._continued(wanted, [position], self.page(position))

    def _continued(self, wanted: str, starts: Iterable[int], page: int) -> list[Span]:
        best = max(self._beginnings(wanted, starts), key=lambda s: s[1] - s[0], default=None)
        if best is None or page >= len(self.starts):
            return []
        start, end = best
        if end - start == len(wanted):
            return [best]
        following = [*filter(self._lines.__contains__, range(self.end(page), self.end(page + 1)))]
        # The page's foot may happen to begin as the next line does: a revision A before "A_l".
        stops = [stop for stop in range(end, start, -1) if stop in self._lines][:_TRIED]
        for stop in stops:
            if rest := self._continued(wanted[stop - start :], following, page + 1):
                return [(start, stop), *rest]
        return []

    def _beginnings(self, wanted: str, starts: Iterable[int]) -> Iterator[Span]:
        for start in starts:
            pairs = zip(wanted, self.text[start : start + len(wanted)], strict=False)
            end = start + sum(1 for _ in itertools.takewhile(lambda p: p[0] == p[1], pairs))
            while end - start < len(wanted) and end > start and end not in self._lines:
                end -= 1
            if end > start:
                yield start, end


def locate(pages: Search, runs: Sequence[Run], first: int) -> tuple[list[int], set[int]]:
    """The page of each run, and the runs that are not there. Those that are, are struck out."""
    wanted = [bare(run.text) for run in runs]
    flow = [index for index, run in enumerate(runs) if run.layer == "flow"]
    places, lost, spans = [0] * len(runs), set[int](), list[Span]()
    cursor, reach, apart = pages.starts[first - 1], 1, list[int]()
    for index, end in itertools.pairwise([*flow, len(runs)]):
        if found := _in_flow(pages, wanted[index], "".join(wanted[end : end + 1]), cursor, reach):
            cursor, reach = found[-1][1], 1
        else:
            lost.add(index)
            reach += 1
        spans += found
        places[index:end] = [pages.page(cursor)] * (end - index)
        if found := _in_place(pages, runs[index + 1 : end], cursor):
            spans += found
            cursor = found[-1][1]
        else:
            apart += range(index + 1, end)
    pages.strike(spans)
    for layers in (("formula", "number"), ("citation",)):
        spans, cursors, last = [], dict.fromkeys(layers, 0), 0
        for index in (index for index in apart if runs[index].layer in layers):
            # It stands between its neighbours in the flow.
            after = bisect.bisect(flow, index)
            places[index] = places[flow[after - 1]]
            high = pages.end(places[flow[min(after, len(flow) - 1)]])
            low = max(cursors[runs[index].layer], pages.starts[places[index] - 1])
            if runs[index].pattern:
                match = re.compile(runs[index].pattern).search(pages.text, low, high)
                wanted[index] = match[0] if match else wanted[index]
            span = pages.at(wanted[index], last) if low <= last < high else None
            if span := span or pages.whole(wanted[index], low, high):
                cursors[runs[index].layer] = last = span[1]
                spans.append(span)
            else:
                lost.add(index)
        pages.strike(spans)
    return places, lost


def _in_place(pages: Search, runs: Sequence[Run], cursor: int) -> list[Span]:
    """Formulas and citations that stand in the order of reading, as those of a drawn step do."""
    spans: list[Span] = []
    for run in runs:
        match = run.pattern and re.compile(run.pattern).match(pages.text, cursor)
        if not (span := pages.at(match[0] if match else bare(run.text), cursor)):
            return []
        spans.append(span)
        cursor = span[1]
    return spans if pages.ends_line(cursor) else []


def _in_flow(pages: Search, wanted: str, following: str, cursor: int, reach: int) -> list[Span]:
    """After a gap, such as a page's foot, a short run is best known by the one that follows it."""
    if span := pages.at(wanted, cursor):
        return [span]
    if spans := pages.broken(wanted, cursor):
        return spans
    horizon = pages.end(pages.page(cursor) + reach + 1)
    pair = pages.whole(wanted + following, cursor, horizon)
    span = pages.whole(wanted, pair[0] if pair else cursor, horizon)
    return [span] if span else []
