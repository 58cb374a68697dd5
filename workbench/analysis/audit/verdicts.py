"""Which sets stand, and the verdict on each. docs/audit.md states these rules in words."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from workbench.analysis.audit.overlap import Comparison, Overlaps, PointSet
from workbench.data.quantities import QUANTITIES

#: Distances, in units of the larger uncertainty, at which a set is suspect and at which two are in conflict.
#: The second is about the combined uncertainty of two equal sets.
_SUSPECT, _CONFLICT = 1.25, 1.5
#: Beyond this distance, the expanded uncertainty, a witness need not be in good standing with all others.
_PLAIN = 2
#: How many times more laboratories, or how many times less noise, settle a conflict.
_DECISIVE = 2
#: A set is not demoted on the evidence of less than this share of its points.
_LEAST_SHARE = 0.2
_FEW = 3  # points


@dataclass(frozen=True)
class Verdict:
    word: Literal["keep", "demote", "promote", "undecided"]
    reason: str


@dataclass(frozen=True)
class _Fault:
    """What counts against a set, and the sets that show it."""

    noisy: bool
    witnesses: tuple[int, ...]
    comparison: Comparison


def _amount(one: PointSet, level: float) -> str:
    quantity = QUANTITIES[one.name]
    size, unit = (100 * level, "%") if quantity.positive else (level / quantity.factor, quantity.unit)
    return f"{np.format_float_positional(abs(size), 2, fractional=False, trim='-')} {unit}"


def _gap(one: PointSet, found: Comparison) -> str:
    """Words to go before the names of the others."""
    if abs(found.mean) > 0.8 * found.rms:
        return f"lies {_amount(one, found.mean)} {'above' if found.mean > 0 else 'below'}"
    return f"differs by {_amount(one, found.rms)} (rms) from"


def _points(count: int) -> str:
    return f"{count} point{'s' * (count != 1)}"


class Jury:
    """Removes the sets that are shown to be at fault, the worst first, and judges each by those that stand.

    Status plays no part in that: it only decides what a finding is called.
    """

    def __init__(self, overlaps: Overlaps) -> None:
        self.overlaps, self.sets, self.compare = overlaps, overlaps.sets, overlaps.compare
        standing = set(self.sets)
        while faults := {a: fault for a in sorted(standing) if (fault := self._fault(a, standing))}:
            standing.remove(max(faults, key=lambda a: faults[a].comparison.distance))
        # A set whose accusers have since fallen stands again.
        self.faults = {a: fault for a in self.sets.keys() - standing if (fault := self._fault(a, standing))}
        self.standing = self.sets.keys() - self.faults.keys()

    def _laboratories(self, numbers: Iterable[int]) -> int:
        return len({self.sets[number].laboratory for number in numbers})

    def _witnesses(self, a: int, standing: Collection[int]) -> list[int]:
        own = self.sets[a].laboratory
        others = (b for b in self.overlaps.views[a] if b in standing and self.sets[b].laboratory != own)
        return [b for b in others if self.compare(a, b)]

    def _apart(self, a: int, b: int) -> bool:
        """Whether a lies off b by more than their uncertainty, with a standard error to spare."""
        found = self.compare(a, b)
        return found is not None and found.distance - found.error > 1

    def _agree(self, b: int, c: int, against: int) -> bool:
        """Whether two sets that both contradict a third tell the same story."""
        first, second = self.compare(against, b), self.compare(against, c)
        assert first and second
        mutual = [found.systematic for found in (self.compare(b, c), self.compare(c, b)) if found]
        if not mutual:
            return first.mean * second.mean > 0
        return _DECISIVE * min(mutual) < min(first.rms, second.rms)

    def _reliable(self, b: int, against: int, standing: Collection[int]) -> bool:
        """Whether a witness is much closer to all other sets than to the one that it contradicts."""
        gap = self.compare(against, b)
        rest = self.compare(b, *(c for c in self._witnesses(b, standing) if c != against))
        assert gap
        return gap.distance > _PLAIN or rest is None or _DECISIVE * rest.systematic < gap.rms

    def _side(self, a: int, opponents: Collection[int], standing: Collection[int]) -> list[int]:
        """A set, and those that agree with it and are contradicted by its opponents as it is."""
        side = [a]
        for s in standing:
            if s != a and s not in opponents and (near := self.compare(s, a)):
                far = [found for b in opponents if self._apart(s, b) and (found := self.compare(s, b))]
                if any(near.rms < 0.75 * found.rms for found in far):
                    side.append(s)
        return side

    def _bloc(self, a: int, opponents: list[int]) -> list[int]:
        """The largest group of opponents that all agree with one another, grown from each in turn."""
        blocs = [[first] for first in opponents]
        for bloc in blocs:
            for b in opponents:
                if b not in bloc and all(self._agree(b, c, a) for c in bloc):
                    bloc.append(b)
        return sorted(max(blocs, key=self._laboratories, default=[]))

    def _fault(self, a: int, standing: Collection[int]) -> _Fault | None:
        one, witnesses = self.sets[a], self._witnesses(a, standing)
        pooled = self.compare(a, *witnesses)
        if pooled is None or not pooled.exceeds(_SUSPECT) or pooled.n < _LEAST_SHARE * one.kept.sum():
            return None
        opponents = [b for b in witnesses if self._apart(a, b)]
        bloc = self._bloc(a, [b for b in opponents if self._reliable(b, a, standing)])
        if bloc and self._laboratories(bloc) >= _DECISIVE * self._laboratories(self._side(a, bloc, standing)):
            return _Fault(False, tuple(bloc), self.compare(a, *bloc) or pooled)
        # Noise needs no majority: one quieter set shows that it is not the form that fails there.
        beyond = one.noise > max(_SUSPECT, 1 + 2 / np.sqrt(2 * one.dof + 1e-9))
        if beyond and one.noise**2 > one.spread**2 / 2:
            quiet = [b for b in opponents if _DECISIVE * self._noise(b) < self._noise(a)]
            if quiet:
                return _Fault(True, tuple(quiet), pooled)
        return None

    def _noise(self, a: int) -> float:
        return self.sets[a].noise * float(np.median(self.sets[a].sigma))

    def _conflicts(self, a: int) -> list[int]:
        """The sets that stand against this one, without a decisive majority for it."""
        found = []
        for b in self.overlaps.views[a].keys() & self.standing:
            both = [pair for pair in (self.compare(a, b), self.compare(b, a)) if pair]
            wide = any(pair.exceeds(_CONFLICT) for pair in both) and self._apart(a, b)
            shared = min((pair.n for pair in both), default=0)
            if wide and shared >= min(_FEW, self.sets[a].kept.sum()):
                ours, theirs = self._side(a, [b], self.standing), self._side(b, [a], self.standing)
                if self._laboratories(ours) < _DECISIVE * self._laboratories(theirs):
                    found.append(b)
        return sorted(found)

    def _names(self, numbers: Iterable[int], beside: int, most: int = 4) -> str:
        own = self.sets[beside].name
        sets = [self.sets[number] for number in numbers]
        names = [one.source + f" ({one.name})" * (one.name != own) for one in sets]
        if len(names) > most + 1:
            names[most:] = [f"{len(names) - most} others"]
        return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))

    def alone(self, a: int) -> np.ndarray:
        """The points of a set that no other primary set that stands covers."""
        return ~self.overlaps.covered(a, (b for b in self.standing if self.sets[b].status == "primary"))

    def _region(self, a: int) -> str:
        T = self.sets[a].points.loc[self.alone(a), "T"]
        span = " to ".join(dict.fromkeys(f"{end:.0f}" for end in (T.min(), T.max())))
        return f"; no other primary source covers {len(T)} of its points, at {span} K" if len(T) else ""

    def _faulty(self, a: int) -> Verdict:
        one, fault = self.sets[a], self.faults[a]
        found, names = fault.comparison, self._names(fault.witnesses, a)
        if fault.noisy:
            claim = _amount(one, float(np.median(one.sigma)))
            why = (
                f"It scatters by {_amount(one, self._noise(a))} from point to point, against an uncertainty"
                f" of {claim} and {_amount(one, max(map(self._noise, fault.witnesses)))} at most for {names}"
                " in the same region"
            )
        else:
            why = (
                f"At {_points(found.n)} it {_gap(one, found)} {names}, which concur, against an uncertainty"
                f" of {_amount(one, found.tolerance)}"
            )
        return (
            Verdict("demote", f"{why}{self._region(a)}.")
            if one.status == "primary"
            else Verdict("keep", f"{why}.")
        )

    def _undecided(self, a: int, rivals: list[int]) -> Verdict:
        one, found = self.sets[a], self.compare(a, *rivals)
        assert found
        allies = self._side(a, rivals, self.standing)[1:]
        backed = f", backed by {self._names(allies, a)}," if allies else ""
        return Verdict(
            "undecided",
            f"At {_points(found.n)} {one.source}{backed} {_gap(one, found)} {self._names(rivals, a)},"
            f" against an uncertainty of {_amount(one, found.tolerance)}, and the data cannot say which side"
            " is right.",
        )

    def _primary(self, a: int) -> Verdict:
        one, witnesses = self.sets[a], self._witnesses(a, self.standing)
        found = self.compare(a, *witnesses)
        if found is None:
            fallen = self._witnesses(a, self.faults)
            but = f" but {self._names(fallen, a)}, found at fault" if fallen else ""
            why = f"No independent source overlaps it{but}, so nothing can confirm or contradict it"
        else:
            how = "within" if found.distance <= 1 else "too little, or on too few points, to count against"
            why = (
                f"At {_points(found.n)} it {_gap(one, found)} {self._names(witnesses, a)}, {how} an"
                f" uncertainty of {_amount(one, found.tolerance)}{self._region(a)}"
            )
        if one.dof >= _FEW and one.spread > 2:
            why += f"; it scatters {one.spread:.1f} times its uncertainty, which may be the fault of the form"
        return Verdict("keep", f"{why}.")

    def _secondary(self, a: int) -> Verdict:
        one, witnesses = self.sets[a], self._witnesses(a, self.standing)
        primary = [b for b in witnesses if self.sets[b].status == "primary"]
        # Where primary sets overlap it, it must be as good as they are; elsewhere, as good as it claims.
        found = self.compare(a, *(primary or witnesses))
        if found is None:
            return Verdict("keep", "No independent source that stands overlaps it, so nothing speaks for it.")
        needed = found.their_tolerance if primary else found.tolerance
        why = f"At {_points(found.n)} it {_gap(one, found)} {self._names(primary or witnesses, a)}"
        limit = min(1 + found.error, _SUSPECT)
        if one.calculated:
            return Verdict("keep", f"{why}, but its values are calculated, not measured.")
        if found.distance > limit or found.rms > limit * needed:
            return Verdict(
                "keep", f"{why}, more than the uncertainty of {_amount(one, needed)} that is needed."
            )
        if found.n < max(_FEW, _LEAST_SHARE * one.kept.sum()):
            return Verdict("keep", f"{why}, which are too few to speak for it.")
        if one.spread > max(_CONFLICT, 1 + 2 / np.sqrt(2 * one.dof + 1e-9)):
            return Verdict(
                "keep", f"{why}, but over its whole range it scatters {one.spread:.1f} times its uncertainty."
            )
        return Verdict("promote", f"{why}, within an uncertainty of {_amount(one, needed)}{self._region(a)}.")

    def verdict(self, a: int) -> Verdict:
        if a in self.faults:
            return self._faulty(a)
        if rivals := self._conflicts(a):
            return self._undecided(a, rivals)
        return self._primary(a) if self.sets[a].status == "primary" else self._secondary(a)
