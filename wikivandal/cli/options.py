"""Flags that several commands share."""

import inspect
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import Annotated, Any

import typer

from wikivandal.cli.output import Format
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings, load_settings

FormatOption = Annotated[Format, typer.Option("--format", case_sensitive=False, help="How to print rows.")]

DATABASE = ("home", "database_url")
CLUSTER = ("workers", "dask_scheduler")
LOADING = (
    "profile",
    "encoding",
    "contact",
    "requests_per_minute",
    "whole_histories",
    "skip_texts_of",
    "same_wiki",
    "trust_hidden",
)
METHOD = ("rules", "epsilon", "rounds")
SCORING = ("local_training", "review_budget")
TRAINING = ("signals", "goal_precision", "goal_false_alarm_rate")

Command = Callable[..., None]


def with_workspace(*setting_names: str, demo_flag: bool = False) -> Callable[[Command], Command]:
    """Give a command a flag for each named setting, and an open Workspace as its first argument.

    An argument whose type is a dataclass stands for that class's fields.
    """

    def decorate(command: Command) -> Command:
        own = list(inspect.signature(command).parameters.values())[1:]
        groups: dict[str, Any] = {each.name: each.annotation for each in own if is_dataclass(each.annotation)}

        @wraps(command)
        def run(demo: bool = False, **arguments: Any) -> None:
            settings = load_settings({name: arguments.pop(name) for name in setting_names})
            for name, group in groups.items():
                arguments[name] = group(**{field.name: arguments.pop(field.name) for field in fields(group)})
            with Workspace(settings, demo=demo) as workspace:
                command(workspace, **arguments)

        parameters = [
            parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
            for each in own
            for parameter in (inspect.signature(each.annotation).parameters.values() if each.name in groups else [each])
        ]
        parameters += [_setting_flag(name) for name in setting_names]
        if demo_flag:
            parameters.append(_flag("demo", bool, False, typer.Option("--demo", help="Use the demo's database.")))
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate


def _setting_flag(name: str) -> inspect.Parameter:
    setting = Settings.model_fields[name]
    if setting.annotation is bool:
        return _flag(name, bool | None, None, typer.Option(help=setting.description))
    # Taken as text: Settings converts and checks it, as it does variables.
    return _flag(name, str | None, None, typer.Option(help=setting.description, metavar="VALUE"))


def _flag(name: str, kind: Any, default: Any, option: Any) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, option])
