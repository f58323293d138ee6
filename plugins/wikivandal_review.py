"""Puts the review page into Airflow's UI, behind its login."""

from typing import Any

from airflow.configuration import conf
from airflow.plugins_manager import AirflowPlugin

_PREFIX = "/wikivandal"


class _ReviewApp:
    """Every Airflow process loads its plugins, and only the API server should pay for importing this one."""

    def __init__(self) -> None:
        self._app: Any = None

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        if self._app is None:
            from wikivandal.orchestration.review_access import current_patroller, open_workspace
            from wikivandal.web.review import create_app

            self._app = create_app(open_workspace, current_patroller)
        await self._app(scope, receive, send)


class WikivandalReview(AirflowPlugin):
    name = "wikivandal_review"
    fastapi_apps = [{"name": "wikivandal", "app": _ReviewApp(), "url_prefix": _PREFIX}]  # noqa: RUF012
    external_views = [  # noqa: RUF012
        {
            "name": "Review",
            "href": f"{conf.get('api', 'base_url', fallback='').rstrip('/')}{_PREFIX}/",
            "destination": "nav",
            "url_route": "wikivandal",
        }
    ]
