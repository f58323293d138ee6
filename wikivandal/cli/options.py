"""Flags that several commands share."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from wikivandal.cli.output import Format
from wikivandal.pipeline.workspace import Workspace
from wikivandal.settings import Settings, load_settings

FormatOption = Annotated[Format, typer.Option("--format", case_sensitive=False, help="How to print rows.")]

DATABASE = ("home", "database_url")
CLUSTER = ("workers", "dask_scheduler")
METHOD = ("rules", "epsilon", "rounds")

Command = Callable[..., None]


def with_workspace(*setting_names: str, demo_flag: bool = False) -> Callable[[Command], Command]:
    """Give a command a flag for each named setting, and an open Workspace as its first argument."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def run(demo: bool = False, **arguments: Any) -> None:
            settings = load_settings({name: arguments.pop(name) for name in setting_names})
            with Workspace(settings, demo=demo) as workspace:
                command(workspace, **arguments)

        parameters = list(inspect.signature(command).parameters.values())[1:]
        parameters += [_setting_flag(name) for name in setting_names]
        if demo_flag:
            parameters.append(_flag("demo", bool, False, typer.Option("--demo", help="Use the demo's database.")))
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate


def _setting_flag(name: str) -> inspect.Parameter:
    # Taken as text: Settings converts and checks it, as it does variables.
    help_text = Settings.model_fields[name].description
    option = typer.Option(help=help_text, metavar="VALUE", rich_help_panel="Settings")
    return _flag(name, str | None, None, option)


def _flag(name: str, kind: Any, default: Any, option: Any) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, option])
