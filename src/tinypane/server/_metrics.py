"""The counters in Prometheus's format."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

from prometheus_client import CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

from tinypane.server._counters import BUCKETS, LIMITS, OUTCOMES, Counters

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"

PLAIN_COUNTERS = {
    "sessions_started": "Sessions that devices started.",
    "unknown_sessions": "Requests with a session id that had expired, or was not that device's.",
    "device_errors": "Errors that devices reported.",
    "store_errors": "Requests that the store could not serve.",
    "bad_keys": "Requests refused for a missing, wrong or revoked key.",
    "received_bytes": "CPTP bytes from devices.",
    "sent_bytes": "CPTP bytes to devices.",
    "pushes": "Messages pushed to live pages.",
}


class _Snapshot(Collector):
    def __init__(self, counters: Counters, sessions: int | None) -> None:
        self._total = counters.total
        self._sessions = sessions

    def collect(self) -> Iterator[Metric]:
        total = self._total
        requests = CounterMetricFamily("tinypane_requests", "CPTP requests.", labels=["outcome"])
        for outcome in OUTCOMES:
            requests.add_metric([outcome], total(outcome))
        yield requests
        limits = CounterMetricFamily("tinypane_limits_reached", "Times a limit acted.", labels=["limit"])
        for limit in LIMITS:
            limits.add_metric([limit], total(f"limit_{limit}"))
        yield limits
        buckets = list(zip(map(floatToGoString, BUCKETS), accumulate(map(total, BUCKETS)), strict=True))
        yield HistogramMetricFamily(
            "tinypane_request_seconds",
            "From a whole request to its reply.",
            buckets,
            total("request_seconds"),
        )
        for name, meaning in PLAIN_COUNTERS.items():
            yield CounterMetricFamily(f"tinypane_{name}", meaning, total(name))
        yield GaugeMetricFamily("tinypane_connections", "Open connections.", total("connections"))
        yield GaugeMetricFamily("tinypane_store_up", "1 if the store answers.", self._sessions is not None)
        if self._sessions is not None:
            yield GaugeMetricFamily("tinypane_sessions", "Sessions in the store.", self._sessions)


def exposition(counters: Counters, sessions: int | None, *, with_process: bool) -> bytes:
    registry = CollectorRegistry()
    registry.register(_Snapshot(counters, sessions))
    if with_process:
        ProcessCollector(registry=registry)
    return generate_latest(registry)
