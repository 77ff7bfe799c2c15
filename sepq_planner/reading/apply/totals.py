"""What each product sold in each period."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np


class Totals(NamedTuple):
    """What was sold of a product in a period, in order. A pair that is not listed sold nothing."""

    product: np.ndarray
    period: np.ndarray
    amount: np.ndarray  # NaN if it is not known
    first: np.ndarray  # by product: the periods that count for it
    last: np.ndarray
    unit: str  # of a period, if it is known
    called: Callable[[int], str]  # a period's name, such as "Jan 2026"

    def only(self, kept: np.ndarray) -> "Totals":
        return self._replace(product=self.product[kept], period=self.period[kept], amount=self.amount[kept])

    def within(self, first: np.ndarray, last: np.ndarray) -> "Totals":
        """With only these periods of each product."""
        kept = (first[self.product] <= self.period) & (self.period <= last[self.product])
        return self.only(kept)._replace(first=first, last=last)

    def with_unknown(self, product: np.ndarray | int, period: np.ndarray) -> "Totals":
        """With these periods of these products as not known."""
        size = int(self.last.max()) + 1
        unknown, listed = product * size + period, self.product * size + self.period
        pairs, first = np.unique(np.append(unknown, listed), return_index=True)
        amount = np.append(unknown * np.nan, self.amount)[first]
        return self._replace(product=pairs // size, period=pairs % size, amount=amount)

    def selling(self) -> tuple[np.ndarray, np.ndarray]:
        """Each product's first and last period with a sale."""
        sold, began, ended = self.only(self.amount != 0), self.last.copy(), self.first.copy()
        np.minimum.at(began, sold.product, sold.period)
        np.maximum.at(ended, sold.product, sold.period)
        return began, ended

    def summed(self, values: np.ndarray) -> np.ndarray:
        """Each product's sum of these values, one for each total, without those that are not known."""
        return np.bincount(self.product, np.nan_to_num(values), len(self.first))

    @property
    def counts(self) -> np.ndarray:
        """How many of each product's periods are known."""
        return self.last - self.first + 1 - self.summed(np.isnan(self.amount))

    @np.errstate(all="ignore")
    def mean_and_spread(self) -> tuple[np.ndarray, np.ndarray]:
        """The mean of each product's periods, and their sample standard deviation; NaN for one period."""
        counts = self.counts
        mean = np.nan_to_num(self.summed(self.amount) / counts)
        empty = counts - self.summed(~np.isnan(self.amount))
        squares = self.summed((self.amount - mean[self.product]) ** 2) + empty * mean**2
        return mean, np.where(counts > 1, np.sqrt(squares / (counts - 1)), np.nan)
