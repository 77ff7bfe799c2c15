"""The model needs a steady demand. Ask about one that is not, and keep the periods that the reply leaves."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..notes import Note, question
from ..replies import Replies, asked_of_each, offered, reply_to
from .totals import Totals

_BY_CHANCE = 1e-3  # how often a slow mover's sales may seem to begin or stop
_STRONG_TREND = 0.25  # of the mean: how far from it a straight line through the periods ends
_FEWEST_FOR_A_TREND = 6  # periods
_PEAK = 20  # times the mean of a product's other periods with a sale
_IN_WAVES = 0.6  # the correlation of one period with the next, from which they are far from independent


class Steadiness(NamedTuple):
    """By product: what its past demand says against a safety stock that is worked out."""

    rarely_sold: np.ndarray  # most periods have no sale
    unsteady: np.ndarray  # its level moves


@np.errstate(all="ignore")
def _is_far_below(totals: Totals, period: int) -> np.ndarray:
    """Which products sold far less in this period than usual, of those that sold next to it."""
    began, ended = totals.selling()
    inner = totals.within(
        np.maximum(totals.first + (totals.last - totals.first > 1), began), np.minimum(totals.last - 1, ended)
    )
    mean, spread = inner.mean_and_spread()
    lowest_usual = np.minimum(0.75 * mean, mean - (3 + 10 / (inner.counts + 2)) * spread)  # few tell less
    own = totals.only(totals.period == period)
    is_known = own.summed(np.isnan(own.amount)) == 0
    return (
        is_known
        & (began - 1 <= period)
        & (period <= ended + 1)
        & (own.summed(own.amount) < np.where(inner.counts > 1, lowest_usual, mean / 4))
    )


def _pooled(totals: Totals) -> Totals:
    """All the products as one."""
    amount = np.bincount(totals.period, np.nan_to_num(totals.amount))
    period = np.arange(len(amount))
    return totals._replace(
        product=0 * period, period=period, amount=amount, first=totals.first[:1], last=totals.last[:1]
    )


class _Inquiry:
    """Puts each check in turn to the products that wait for no earlier one."""

    def __init__(self, totals: Totals, judged: np.ndarray, names: Sequence[str], replies: Replies) -> None:
        self.totals, self.judged, self.names, self.replies = totals, judged.copy(), names, replies
        self.unsteady = np.zeros_like(judged)
        self.notes: list[Note] = []

    def _replies(self, check: str, where: np.ndarray, text: Callable[[int], str]) -> np.ndarray:
        replied, notes = asked_of_each(self.replies, check, where & self.judged, self.names, text)
        self.notes += notes
        self.unsteady |= replied == "mean"
        self.judged &= ~(where & np.isin(replied, ["", "mean", "discontinued"]))
        return replied

    def check_end(self, is_last: bool) -> None:
        """A first or last week or month may be incomplete, and is then so for every product."""
        t = self.totals
        if t.unit == "day" or t.last[0] - t.first[0] < (1 if is_last else 3) or not self.judged.any():
            return
        period, sold = int(t.last[0] if is_last else t.first[0]), t.summed(t.amount)
        is_low = _is_far_below(t, period) & (t.last - t.first > 2)  # fewer periods tell only of all together
        is_known = not np.isnan(t.amount[t.period == period]).any()
        if sold[is_low].sum() <= sold.sum() / 2 and not (is_known and _is_far_below(_pooled(t), period)[0]):
            return
        own, called = np.nansum(t.amount[t.period == period]), t.called(period)
        usual = (sold.sum() - own) / (t.last[0] - t.first[0])
        text = f"the {'last' if is_last else 'first'} period, {called}, sold {own:,.10g} against a usual "
        asked = question(
            f"{text}{round(usual, 1):,.10g}. Is it complete?", offered("period", [called]), ["D"]
        )
        self.notes.append(asked.about(np.flatnonzero(self.judged & (sold != 0))))
        reply = reply_to(self.replies, "period", called)
        self.judged &= bool(reply)
        if reply == "unfinished":
            self.totals = t.within(t.first + (not is_last), t.last - is_last)

    @np.errstate(all="ignore")
    def check_peak(self) -> None:
        """One period may dwarf the others, as where a code was typed for a quantity."""
        t, peak = self.totals, np.zeros(len(self.judged))
        np.fmax.at(peak, t.product, t.amount)
        others, selling = t.summed(t.amount) - peak, t.summed(t.amount > 0) - 1
        where = (selling >= _FEWEST_FOR_A_TREND) & (peak > np.maximum(_PEAK * others / selling, others / 3))
        is_peak = t.amount == peak[t.product]

        def text(i: int) -> str:
            period = t.called(t.period[is_peak & (t.product == i)][0])
            usual = others[i] / selling[i]
            return f"{self.names[i]} sold {peak[i]:,.15g} in {period}, against a usual {usual:,.1f}"

        is_slip = self._replies("peak", where, text) == "slip"
        self.totals = t._replace(amount=np.where(is_peak & is_slip[t.product], np.nan, t.amount))

    def _is_no_chance(self, selling: np.ndarray, places: np.ndarray | int = 1) -> np.ndarray:
        """Whether it is more than chance that a product sells in only so many of its periods.

        `places` counts where the run of other periods might have stood.
        """
        t = self.totals
        total, filled = t.last - t.first + 1, t.summed(t.amount != 0)
        is_long = total - selling >= np.maximum(7 if t.unit == "day" else 2, total / 10)
        never_paused = (filled == selling) & (filled >= 3) & (places == 1)
        return is_long & (never_paused | (places * (selling / total) ** filled < _BY_CHANCE))

    def check_start_and_stop(self) -> None:
        """A run of empty periods at either end may be too long to be chance."""
        t = self.totals
        began, ended = t.selling()

        where = self._is_no_chance(ended - t.first + 1)
        stop = self._replies(
            "stop", where, lambda i: f"{self.names[i]} has no sale after {t.called(ended[i])}"
        )
        t = self.totals = t.within(t.first, np.where(stop == "resumes", ended, t.last))

        where = self._is_no_chance(t.last - began + 1)
        start = self._replies(
            "start", where, lambda i: f"{self.names[i]} has no sale before {t.called(began[i])}"
        )
        t = t.within(np.where(start == "launched", began, t.first), t.last)
        self.totals = t._replace(amount=np.where((stop == "discontinued")[t.product], 0, t.amount))

    def check_pause(self) -> None:
        """A product may have been out of stock for long. If no product has a row then, that is a gap."""
        t = self.totals
        sold = t.only(t.amount != 0)
        empty = np.where(
            np.diff(sold.product) == 0, np.diff(sold.period) - 1, 0
        )  # after each period with a sale
        longest, before = np.zeros_like(t.first), np.zeros_like(t.first)
        np.maximum.at(longest, sold.product[:-1], empty)
        is_longest = np.flatnonzero(empty == longest[sold.product[:-1]])
        before[sold.product[is_longest]] = sold.period[is_longest]
        selling = t.last - t.first + 1 - longest
        where = self._is_no_chance(selling, places=selling) & np.isin(before + 1 + longest // 2, t.period)

        def text(i: int) -> str:
            return f"{self.names[i]} has no sale in the {longest[i]:,} periods after {t.called(before[i])}"

        for i in np.flatnonzero(self._replies("pause", where, text) == "unavailable").tolist():
            self.totals = self.totals.with_unknown(i, before[i] + 1 + np.arange(longest[i]))

    @np.errstate(all="ignore")
    def check_trend(self) -> None:
        """By the straight line of least squares, if it is steep and its slope is far from chance."""
        t = self.totals
        (mean, spread), n = t.mean_and_spread(), t.last - t.first + 1
        time = t.period - ((t.first + t.last) / 2)[t.product]
        filled_in = np.where(np.isnan(t.amount), mean[t.product], t.amount)
        squares = n * (n**2 - 1) / 12  # of the times
        slope = t.summed(time * filled_in) / squares
        unexplained = np.maximum(spread**2 * (t.counts - 1) - slope**2 * squares, 0) / (n - 2)
        is_sure = abs(slope) * np.sqrt(squares) > (4 + 10 / n) * np.sqrt(unexplained)
        where = (
            (t.counts >= _FEWEST_FOR_A_TREND) & is_sure & (abs(slope) * (n - 1) / 2 > _STRONG_TREND * mean)
        )
        last_third = t.last + 1 - np.maximum(n // 3, 3)
        recent, _ = t.within(last_third, t.last).mean_and_spread()

        def text(i: int) -> str:
            figures = f"{recent[i]:,.1f} a period in the last third, and {mean[i]:,.1f} over all"
            return f"the demand of {self.names[i]} {'rises' if slope[i] > 0 else 'falls'}: {figures}"

        replied = self._replies("trend", where, text)
        self.totals = t.within(np.where(replied == "recent", last_third, t.first), t.last)
        self.judged &= ~where

    @np.errstate(all="ignore")
    def check_waves(self) -> None:
        """A safety stock takes periods to be independent, which those of a season are not."""
        t = self.totals
        (mean, spread), n = t.mean_and_spread(), t.counts
        follows = (np.diff(t.period, prepend=-2) == 1) & (np.diff(t.product, prepend=-1) == 0)
        with_the_next = t.summed(follows * t.amount * np.roll(t.amount, 1))
        at_the_ends = t.summed(
            t.amount * ((t.period == t.first[t.product]) | (t.period == t.last[t.product]))
        )
        correlation = (with_the_next - (n + 1) * mean**2 + mean * at_the_ends) / ((n - 1) * spread**2)
        is_wide = (spread > _STRONG_TREND * mean) & (n == t.last - t.first + 1)
        self.unsteady |= self.judged & is_wide & (correlation > np.maximum(_IN_WAVES, 3 / np.sqrt(n)))


def steady_part(
    totals: Totals, judged: np.ndarray, names: Sequence[str], replies: Replies
) -> tuple[Totals, Steadiness, list[Note]]:
    """The totals that stand for the demand to come, and the questions on the `judged` products."""
    inquiry = _Inquiry(totals, judged, names, replies)
    inquiry.check_peak()
    inquiry.check_end(is_last=True)
    inquiry.check_end(is_last=False)
    inquiry.check_start_and_stop()
    inquiry.check_pause()
    inquiry.check_trend()
    inquiry.check_waves()
    left = inquiry.totals
    rarely_sold = judged & (left.summed(left.amount > 0) < left.counts / 2)
    return left, Steadiness(rarely_sold, inquiry.unsteady), inquiry.notes
