"""Scores from Wikimedia's Lift Wing, for models such as revertrisk-language-agnostic."""

from dataclasses import dataclass

import requests

from wikivandal.errors import WikivandalError
from wikivandal.sources.api.access import WikiAccess
from wikivandal.sources.api.client import Limiter

# It answers so for a deleted revision, or one without a parent.
_CANNOT_SCORE = (400, 422)


@dataclass(frozen=True)
class LiftWing:
    access: WikiAccess
    language: str
    limiter: Limiter

    def score(self, rev_id: int) -> float | None:
        for attempt in range(self.access.retries + 1):
            wait = self.access.pace.first_wait * 2**attempt
            try:
                with self.limiter.turn():
                    reply = requests.post(
                        self.access.url,
                        json={"rev_id": rev_id, "lang": self.language},
                        headers={"User-Agent": self.access.user_agent},
                        timeout=self.access.timeout,
                    )
            except requests.RequestException as error:
                problem = type(error).__name__
            else:
                if reply.status_code in _CANNOT_SCORE:
                    return None
                if reply.ok:
                    return self._probability(reply)
                problem = f"status {reply.status_code}"
                if reply.status_code < 500 and reply.status_code != 429:
                    break
                wait = float(asked) if (asked := reply.headers.get("Retry-After", "")).isdigit() else wait
            self.limiter.pause(wait)
        raise WikivandalError(f"Lift Wing at {self.access.host} failed ({problem}). Check or unset liftwing_url.")

    def _probability(self, reply: requests.Response) -> float:
        try:
            return float(reply.json()["output"]["probabilities"]["true"])
        except (ValueError, KeyError, TypeError) as error:
            raise WikivandalError(f"{self.access.url} does not answer as Lift Wing's Revert Risk models do.") from error
