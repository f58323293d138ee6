"""Carry patrollers' decisions into the verdicts and campaigns, where no follower runs."""

import logging
from contextlib import closing
from threading import Event

from wikivandal.errors import WikivandalError
from wikivandal.pipeline.live.scorer import LiveScorer
from wikivandal.runtime.workspace import Workspace

log = logging.getLogger(__name__)

_LOOK_SECONDS = 2
_RETRY_SECONDS = 60


def follow_decisions(workspace: Workspace, stop: Event) -> None:
    with closing(LiveScorer(workspace)) as scorer:
        while not stop.wait(_LOOK_SECONDS):
            try:
                scorer.judge_decisions()
            except WikivandalError as error:
                log.warning("Decisions are recorded, but do not yet count for other editors. %s", error)
                stop.wait(_RETRY_SECONDS)
