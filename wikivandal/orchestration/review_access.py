"""Airflow's side of the review page: its login, its permissions and its Connection."""

from typing import Annotated

from airflow.api_fastapi.app import get_auth_manager
from airflow.api_fastapi.auth.managers.models.base_user import BaseUser
from airflow.api_fastapi.auth.managers.models.resource_details import DagDetails
from airflow.api_fastapi.core_api.security import get_user
from airflow.models.dag import DagModel
from fastapi import Depends, HTTPException

from wikivandal.orchestration.connections import database_settings
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import load_settings
from wikivandal.web.review import Patroller

_DAG = "wikivandal_classify"


def current_patroller(user: Annotated[BaseUser, Depends(get_user)]) -> Patroller:
    """Rights on the classify DAG are the rights on its verdicts."""
    manager, dag = get_auth_manager(), DagDetails(id=_DAG, team_name=DagModel.get_team_name(_DAG))
    if not manager.is_authorized_dag(method="GET", details=dag, user=user):
        raise HTTPException(403, f"Only users who may read the DAG {_DAG} can see its verdicts.")
    return Patroller(user.get_name(), manager.is_authorized_dag(method="PUT", details=dag, user=user))


def open_workspace() -> Workspace:
    return Workspace(load_settings(database_settings()))
