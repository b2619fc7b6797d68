"""What Prometheus scrapes. Each process answers for itself."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

from fastapi import APIRouter, Depends, Request
from fastapi.responses import PlainTextResponse
from prometheus_client import PROCESS_COLLECTOR, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from starlette.datastructures import State

from peregon.api.access import may_watch
from peregon.api.limits import Limit
from peregon.api.problems import documented
from peregon.centre.metrics import district_metrics, histogram

router = APIRouter(tags=["health"], dependencies=[Depends(may_watch)])

_MEDIA_TYPE = "text/plain; version=0.0.4; charset=utf-8"


@dataclass
class _Collector:
    state: State
    release: str

    def collect(self) -> Iterator[Metric]:
        state = self.state
        build = GaugeMetricFamily("peregon_build_info", "The release.", labels=["version"])
        build.add_metric([self.release], 1)
        yield build
        yield from district_metrics(state.centre)
        refusals = CounterMetricFamily(
            "peregon_limit_refusals", "Refused or slowed by a limit.", labels=["limit"]
        )
        for limit in get_args(Limit):
            refusals.add_metric([limit], state.refusals.counts[limit])
        yield refusals
        yield GaugeMetricFamily(
            "peregon_connections", "Open connections, with WebSockets.", len(state.connections)
        )
        yield histogram("peregon_loop_lag_seconds", "How late timers fire.", {None: state.lag})
        yield from PROCESS_COLLECTOR.collect()


@router.get("/metrics", response_class=PlainTextResponse, responses=documented(401, 403))
async def metrics(request: Request) -> PlainTextResponse:
    """This process's figures, in Prometheus's text format."""
    collector = _Collector(request.app.state, request.app.version)
    return PlainTextResponse(generate_latest(collector), media_type=_MEDIA_TYPE)
