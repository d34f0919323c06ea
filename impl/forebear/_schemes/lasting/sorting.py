"""Sorting and searching inside a kernel, which can allocate nothing."""

from typing import NamedTuple

import numpy as np

from forebear._kernels.engine import Ints


class Queue(NamedTuple):
    """Items and the keys to sort them by. Whoever fills it counts them."""

    keys: Ints
    items: Ints
    spare_keys: Ints
    spare_items: Ints


def empty_queue(capacity: int) -> Queue:
    return Queue(*(np.empty(capacity, np.int64) for _ in Queue._fields))


def push(queue: Queue, count: int, key: int, item: int) -> int:
    """Add an item after the first `count`, and return the new count."""
    queue.keys[count], queue.items[count] = key, item
    return count + 1


def sort(queue: Queue, count: int) -> None:
    """Sort the first items by their keys. It is a merge sort, which takes linear time if they are in order."""
    width = 1
    while width < count:
        for middle in range(width, count, 2 * width):
            if queue.keys[middle - 1] > queue.keys[middle]:
                merge(queue, middle - width, middle, min(middle + width, count))
        width *= 2


def merge(queue: Queue, low: int, middle: int, high: int) -> None:
    for place in range(low, middle):
        queue.spare_keys[place], queue.spare_items[place] = queue.keys[place], queue.items[place]
    left, right, place = low, middle, low
    while left < middle:
        if right < high and queue.keys[right] < queue.spare_keys[left]:
            place = push(queue, place, queue.keys[right], queue.items[right])
            right += 1
        else:
            place = push(queue, place, queue.spare_keys[left], queue.spare_items[left])
            left += 1


def count_below(ascending: Ints, count: int, bound: int) -> int:
    """How many of the first `count` numbers are less than the bound."""
    low, high = 0, count
    while low < high:
        middle = (low + high) >> 1
        if ascending[middle] < bound:
            low = middle + 1
        else:
            high = middle
    return low
