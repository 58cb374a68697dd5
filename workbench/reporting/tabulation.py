"""Tables of properties calculated on a grid of states."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from workbench.data.documents import Schema
from workbench.data.quantities import QUANTITIES, Array, Phase
from workbench.data.scales import Scale, convert_temperature
from workbench.data.units import parse_measure, parse_unit
from workbench.models.correlation import Correlation, known_quantity
from workbench.models.evaluation import REMARKS, evaluate, roots_of
from workbench.models.measures import Positive, Region
from workbench.models.state import main_part
from workbench.reporting.document import Cell, Column, Number, Table, Text, pieces, quantity_header
from workbench.reporting.wording import span

_MOST_STATES = 100_000


class Steps(Schema):
    """In K or MPa."""

    start: Positive = Field(alias="from")
    to: Positive
    step: Positive

    @model_validator(mode="after")
    def _sensible(self) -> Self:
        if not 0 <= (self.to - self.start) / self.step <= _MOST_STATES:
            raise ValueError(f"let the steps run upward, and take at most {_MOST_STATES:,}")
        return self

    @property
    def values(self) -> list[float]:
        count = math.floor((self.to - self.start) / self.step + 1e-9) + 1
        return [round(self.start + k * self.step, 10) for k in range(count)]


def _several(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


Values = Annotated[tuple[Steps | float | str, ...], BeforeValidator(_several), Field(min_length=1)]


def _in_si(values: Values, name: str) -> Array:
    flat = [x for item in values for x in (item.values if isinstance(item, Steps) else [item])]
    found = np.array([parse_measure(x, name) for x in flat])
    if (found <= 0).any():
        raise ValueError(f"every {name} must be positive")
    return found


class PropertyColumn(Schema):
    property: Annotated[str, AfterValidator(known_quantity)]
    unit: str | None = None
    phase: Phase | None = None
    decimals: int | None = Field(None, ge=0, le=15)
    #: Significant digits. With ``decimals``, for the values of which those would show only one.
    digits: int = Field(5, ge=1, le=17)

    @model_validator(mode="before")
    @classmethod
    def _bare_name(cls, value: Any) -> Any:
        return {"property": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _fits_property(self) -> Self:
        parse_unit(self.unit or QUANTITIES[self.property].unit, self.property)
        if self.phase and QUANTITIES[self.property].domain != "state":
            raise ValueError(f"{self.property} depends on T alone; remove its phase")
        return self

    def header(self) -> Text:
        return (*pieces(quantity_header(self.property, self.unit)), f", {self.phase}" * bool(self.phase))

    def written(self, value: float) -> Cell:
        if math.isnan(value):
            return None
        if self.decimals is not None:
            if "digits" not in self.model_fields_set or abs(value) >= 10.0 ** (1 - self.decimals):
                return Number(f"{round(value, self.decimals) + 0.0:.{self.decimals}f}")
            return Number(f"{value:.{self.digits - 1}e}")
        text = f"{value:#.{self.digits}g}"
        return Number(f"{float(text):.0f}" if "e+" in text and abs(value) < 1e9 else text.removesuffix("."))


class PropertyTable(Schema):
    kind: Literal["properties"]
    name: str
    title: str = ""
    note: str = ""
    T: Values
    p: Values | None = None
    columns: tuple[PropertyColumn, ...] = Field(min_length=1)
    #: The variable whose values head the columns. Absent: a row for each state.
    across: Literal["T", "p"] | None = None
    #: How many of those values go into one printed part.
    split: int | None = Field(None, ge=1)
    #: States to leave empty, such as those of the solid.
    omit: tuple[Region, ...] = ()
    saturation: Literal["maxwell", "ancillary"] = "maxwell"
    #: Absent: the correlation's.
    temperature_scale: Scale | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if _in_si(self.T, "T").size * _in_si(self.p or (1.0,), "p").size > _MOST_STATES:
            raise ValueError(f"there are more than {_MOST_STATES:,} states; use 'workbench eval' for so many")
        if self.across and self.p is None:
            raise ValueError("across needs both T and p; give p, or remove across")
        if self.split and not self.across:
            raise ValueError("split needs across; give that, or remove split")
        if any(region.rho or (region.p and self.p is None) for region in self.omit):
            raise ValueError("omit can only limit the table's own T and p; remove the other limits")
        for column in self.columns:
            at_state = QUANTITIES[column.property].domain == "state"
            if self.p is None and at_state and "saturated" not in (column.phase or ""):
                raise ValueError(f"{column.property} needs p, or a saturated phase; give one")
        return self

    def states(self) -> tuple[Array, Array]:
        """T and p as a grid, with a row for each T."""
        p = np.array([np.nan]) if self.p is None else _in_si(self.p, "p")
        T_grid, p_grid = np.meshgrid(_in_si(self.T, "T"), p, indexing="ij")
        return T_grid, p_grid


def _calculate(
    table: PropertyTable, column: PropertyColumn, correlation: Correlation, T: Array, p: Array
) -> tuple[Array, np.ndarray]:
    """The values in the column's unit, and the ``Remark`` of each."""
    scale = correlation.temperature_scale
    own = convert_temperature(T, table.temperature_scale or scale, scale)
    root = np.broadcast_to(roots_of(column.phase or ""), T.shape)
    found = evaluate(correlation, [column.property], own, p, np.full(T.size, np.nan), root, table.saturation)
    unit = parse_unit(column.unit or QUANTITIES[column.property].unit, column.property)
    return (found[column.property] - unit.offset) / unit.size(correlation.molar_mass), found.codes


def _doubts(codes: np.ndarray, T: Array, p: Array) -> Iterator[str]:
    """``codes`` has a row for each column."""
    for code in np.unique(codes[codes > 0]):
        where = codes == code
        states = where.any(axis=0)
        place = f"{span(T[states].min(), T[states].max(), '.6g')} K"
        if pressures := span(p[states].min() / 1e6, p[states].max() / 1e6):
            place += f", {pressures} MPa"
        yield f"Values within {place} ({where.sum():,} of them): {REMARKS[code]}."


def tabulate(table: PropertyTable, correlation: Correlation) -> Table:
    T, p = table.states()
    kept = np.ones(T.shape, dtype=bool)
    for region in table.omit:
        kept &= ~region.contains(T, p, np.nan)
    cells = np.full((*T.shape, len(table.columns)), None, dtype=object)
    codes = []
    for k, column in enumerate(table.columns):
        values, remarks = _calculate(table, column, correlation, T[kept], p[kept])
        cells[kept, k] = np.array([column.written(value) for value in values.tolist()], dtype=object)
        codes.append(remarks)
    variables = {"T": T} | ({} if table.p is None else {"p": p / QUANTITIES["p"].factor})
    headers = [column.header() for column in table.columns]
    if table.across is None:
        columns = [*(Column(quantity_header(name), ".10g") for name in variables), *map(Column, headers)]
        rows = np.column_stack([*(x[kept] for x in variables.values()), cells[kept]]).tolist()
    else:
        down, turn = ("T", (0, 1, 2)) if table.across == "p" else ("p", (1, 0, 2))
        first, heads = (variables[name].transpose(turn[:2]) for name in (down, table.across))
        unit = QUANTITIES[table.across].unit
        columns = [Column(quantity_header(down), ".10g")]
        columns += [
            Column((*pieces(header), f" at {at}"), group=(at, header) if len(headers) > 1 else (header, at))
            for at in (f"{x:.10g} {unit}" for x in heads[0])
            for header in headers
        ]
        rows = np.column_stack([first[:, 0], cells.transpose(turn).reshape(len(first), -1)]).tolist()
    scale = table.temperature_scale or correlation.temperature_scale
    origin = f"Calculated from {correlation.name}, not measured. Temperatures are on {scale}."
    if any(
        QUANTITIES[c.property].domain == "saturation" or "saturated" in (c.phase or "") for c in table.columns
    ):
        line = (
            "ancillary equations"
            if table.saturation == "ancillary"
            else "phase equilibrium of the equation of state"
        )
        origin += f" The saturation line is that of the {line}."
    forms = {column.property: getattr(correlation, main_part(column.property)) for column in table.columns}
    cautions = dict.fromkeys(form.caution(name) for name, form in forms.items() if form)
    notes = [origin, *filter(None, [table.note, *cautions]), *_doubts(np.array(codes), T[kept], p[kept])]
    return Table(
        f"{(table.title or table.name).rstrip('.')} (calculated).",
        columns,
        rows,
        notes,
        table.name,
        brief=False,
        labels={"kind": "calculated", "temperature_scale": scale},
        split=table.split and table.split * len(table.columns),
    )
