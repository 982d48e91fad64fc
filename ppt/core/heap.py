"""A binary heap of integers for kernels. Entry 0 of its array is how many it holds."""

from ppt.core.arrays import Integers
from ppt.core.jit import kernel


@kernel
def push(heap: Integers, key: int) -> None:
    heap[0] += 1
    at = heap[0]
    while at > 1 and heap[at // 2] > key:
        heap[at], at = heap[at // 2], at // 2
    heap[at] = key


@kernel
def pop(heap: Integers) -> int:
    """Take out the least."""
    least, key, at = heap[1], heap[heap[0]], 1
    heap[0] -= 1
    while 2 * at <= heap[0]:
        child = 2 * at + int(2 * at < heap[0] and heap[2 * at + 1] < heap[2 * at])
        if key <= heap[child]:
            break
        heap[at], at = heap[child], child
    heap[at] = key
    return int(least)
