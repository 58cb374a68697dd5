"""Finding the table in a file: separator, header, unit row, and the cells as text."""

import csv
import io
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.dtypes import StringDType
from numpy.typing import NDArray

from workbench.data.aligned import aligned_rows, split_header
from workbench.data.files import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, quoted
from workbench.data.headers import Header, bare_unit, fits, parse_header
from workbench.data.numerals import BLANKS, is_number
from workbench.errors import InputError

Cells = NDArray[Any]  # of StringDType, which keeps a short text in 16 bytes
Row = tuple[int, list[str]]  # the line, and its cells
Recogniser = Callable[[str], Header | None]

HEADER_WITHIN = 500  # lines
_CHUNK = 2000
_COMMENT = re.compile(r"""\s*"?(?:#(?!N/A|REF!|VALUE!|DIV/0!|NUM!|NAME\?|##+[,;\t])|//|%|!)""")
_RULE = re.compile(r"[-=_:+|\s]*")


@dataclass(frozen=True, eq=False)
class Table:
    """The cells of a file, not yet interpreted."""

    path: Path
    headers: Sequence[str]
    units: Sequence[str]  # from a row under the header
    cells: Cells  # rows by columns
    lines: NDArray[np.int64]
    header_line: int | None = None
    #: For each column, the first line that ends before it.
    cut_short: Sequence[int | None] = ()
    #: The titles, comments and footnotes.
    remarks: Sequence[Row] = ()


def make_table(path: Path, columns: dict[str, list[str]], lines: Sequence[int]) -> Table:
    """A table of cells that did not come from rows of text."""
    cells = np.array(list(columns.values()), dtype=StringDType()).T
    return Table(path, list(columns), [""] * len(columns), cells, np.array(lines))


def find_header(rows: Iterable[Row], recognise: Recogniser) -> tuple[int, Row] | None:
    """The best header above the first numbers, with its count of known columns. It must name a temperature."""
    best, column = None, 0
    for line, cells in rows:
        if best and column < len(cells) and is_number(cells[column]) and not _COMMENT.match(cells[0]):
            break
        commented = bool(cells and _COMMENT.match(cells[0]))
        cells = [cells[0].lstrip("#%!/ \t"), *cells[1:]] if commented else cells
        found = [recognise(cell) for cell in cells[:MAX_COLUMNS]]
        places = [
            i for i, header in enumerate(found) if header and header.name == "T" and not header.uncertainty
        ]
        score = sum(header is not None for header in found)
        if places and (best is None or score >= best[0] + commented):
            best, column = (score, (line, cells)), places[0]
    return best


def no_header(path: Path, first: str) -> InputError:
    """The error for a file in which no header was found."""
    if not first:
        return InputError(
            "the file is empty; it needs a header such as 'T [K],p [MPa],eta [uPa s]' and rows", path
        )
    return InputError(
        f"found no header with a temperature column (the file starts with {quoted(first)}); "
        "add one such as 'T [K],p [MPa],eta [uPa s]', or map the columns in a YAML of the same stem",
        path,
    )


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [cell for cell, _, _ in split_header(line)]
    try:
        return next(csv.reader([line.rstrip("\n")], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []


def _delimited_rows(lines: Iterable[str], separator: str, before: int, path: Path) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = before + 1
    try:
        for cells in reader:
            following = before + reader.line_num + 1
            if following > line + 1 and any(_holds_rows(cell, separator) for cell in cells):
                raise csv.Error
            yield line, cells
            line = following
    except csv.Error:
        raise InputError(
            'a quotation mark (") is not closed, or a cell is huge; correct it', path, line
        ) from None


def _holds_rows(cell: str, separator: str) -> bool:
    """Whether a cell of several lines has swallowed rows of the table."""
    later = (line.split(separator) for line in cell.split("\n")[1:])
    return any(sum(map(is_number, cells)) > 1 for cells in later)


def read_text_table(
    text: str, path: Path, recognise: Recogniser = parse_header, first_line: int = 1
) -> Table:
    """The table in CSV, TSV or aligned text."""
    stream = io.TextIOWrapper(io.BytesIO(text.encode("utf-8", "replace")), encoding="utf-8")
    head = list(itertools.islice(stream, HEADER_WITHIN))
    found = {}
    for separator in "\t;,| ":
        rows = ((n, _split(line[:50_000], separator)) for n, line in enumerate(head, first_line))
        if header := find_header(rows, recognise):
            found[separator] = header
    if not found:
        raise no_header(path, next((line.strip() for line in head if line.strip()), ""))
    # Where spaces do no better than a separator, they are part of the names.
    separator = max(found, key=lambda s: (found[s][0], s != " " and len(found[s][1][1]) > 1, s == ";"))
    header_line, headers = found[separator][1]
    above = header_line - first_line
    remarks = [(n, [line.strip()]) for n, line in enumerate(head[:above], first_line) if line.strip()]

    def body() -> Iterator[str]:
        for n, line in enumerate(itertools.chain(head[above + 1 :], stream), header_line + 1):
            if not line[0].isalnum() and _COMMENT.match(line):
                remarks.append((n, [line.strip()]))
                line = "\n"
            if n > 2 * MAX_ROWS + HEADER_WITHIN:
                raise _too_long(path)
            yield line

    if separator == " ":
        body_rows = aligned_rows(head[above], body(), header_line, path)
    else:
        body_rows = _delimited_rows(body(), separator, header_line, path)
    return collect(path, (header_line, headers), body_rows, remarks, recognise)


def _too_long(path: Path) -> InputError:
    return InputError(
        f"the table exceeds the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells; split it", path
    )


def _is_unit_row(cells: list[str], meanings: list[Header | None]) -> bool:
    pairs = zip(cells, meanings, strict=False)
    return any(header and header.name == "T" and fits(bare_unit(cell), "T") for cell, header in pairs)


def collect(path: Path, header: Row, rows: Iterable[Row], remarks: list[Row], recognise: Recogniser) -> Table:
    """Gather the rows under a header; leave out blank rows, rules, repeated headers and footnotes."""
    headers = [" ".join(cell.split()) for cell in header[1]]
    while not headers[-1]:
        headers.pop()
    width = len(headers)
    if width > MAX_COLUMNS:
        raise InputError(f"the table has more than {MAX_COLUMNS} columns; remove those not needed", path)
    meanings = [recognise(cell) for cell in headers]
    T_column = next(i for i, h in enumerate(meanings) if h and h.name == "T" and not h.uncertainty)
    units: list[str] = []
    cut_short: list[int | None] = [None] * width
    chunks: list[Cells] = []
    chunk: list[list[str]] = []
    lines: list[int] = []
    words: list[Row] = []  # rows without a number: footnotes, unless more data follow
    limit = min(MAX_ROWS, MAX_CELLS // width)
    for line, cells in rows:
        if len(cells) != width or not cells[T_column][:1].isdigit():
            cells = [cell.strip() for cell in cells]
            size = len(cells)
            while len(cells) > width and not cells[-1]:
                cells.pop()
            cells += [""] * (width - len(cells))
            if all(_RULE.fullmatch(cell) or cell.lower() in BLANKS for cell in cells) or cells in (
                headers,
                units,
            ):
                continue
            if not lines and not units and _is_unit_row(cells, meanings):
                units = cells
                continue
            if _COMMENT.match(cells[0]):
                remarks.append((line, cells))
                continue
            if not any(map(is_number, cells)):
                words.append((line, cells))
                continue
            if len(cells) > width:
                raise InputError(
                    f"the row has {len(cells)} cells but the header has {width}; put quotes around text "
                    "that holds the separator, and separate by ';' if numbers have decimal commas",
                    path,
                    line,
                )
            cut_short[size:] = [first or line for first in cut_short[size:]]
        if words:
            text = quoted(" ".join(filter(None, words[0][1])))
            raise InputError(
                f"{text} is neither numbers nor this table's header or units; start a comment with #, "
                "and give each table a file of its own",
                path,
                words[0][0],
            )
        chunk.append(cells)
        lines.append(line)
        if len(chunk) == _CHUNK:
            chunks.append(np.array(chunk, dtype=StringDType()))
            chunk = []
            if len(lines) > limit:
                break
    if len(lines) > limit:
        raise _too_long(path)
    if not lines:
        raise InputError("there are no rows of numbers under the header; add the data", path, header[0])
    chunks.append(np.array(chunk, dtype=StringDType()).reshape(-1, width))
    units = [bare_unit(unit) for unit in units[:width]] or [""] * width
    return Table(
        path, headers, units, np.concatenate(chunks), np.array(lines), header[0], cut_short, remarks + words
    )
