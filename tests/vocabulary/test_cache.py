import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from monitor.vocabulary.cache import LruCache


def test_two_threads_that_want_one_value_compute_it_once():
    cache, calls, begun, go_on = LruCache(2), [], threading.Event(), threading.Event()

    def compute():
        calls.append(1)
        begun.set()
        go_on.wait(10)
        return 7

    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(cache.get, "a", compute)
        begun.wait(10)
        second = pool.submit(cache.get, "a", compute)
        assert cache.get("b", lambda: 8) == 8  # another key does not wait
        go_on.set()
    assert (first.result(), second.result(), calls) == (7, 7, [1])


def test_a_failure_is_not_kept():
    cache = LruCache(2)
    with pytest.raises(ZeroDivisionError):
        cache.get("a", lambda: 1 / 0)
    assert cache.get("a", lambda: 7) == 7
