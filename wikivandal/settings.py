"""Typed settings: flags first, then WIKIVANDAL_* variables, then wikivandal.toml."""

import difflib
import ipaddress
import os
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

import platformdirs
from pydantic import BaseModel, ConfigDict, Field, SecretStr, ValidationError, field_validator

from wikivandal.errors import UsageError
from wikivandal.policy import Action

PREFIX = "WIKIVANDAL_"
CONFIG_VARIABLE = f"{PREFIX}CONFIG"
CONFIG_NAME = "wikivandal.toml"

# The login that can change the wiki. It is no part of Settings, which crawls, the follower and the DAGs all hold.
MEND_KEYS = ("mend_user", "mend_password")
_withheld: dict[str, str] = {}

Rules = Literal["survival", "paper"]
Signal = Literal["reverts", "cluebot", "stiki", "liftwing"]


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    home: Path = Field(
        default_factory=lambda: platformdirs.user_data_path("wikivandal"),
        description="Folder of the embedded database.",
    )
    database_url: SecretStr | None = Field(None, description="Your own PostgreSQL, as postgresql://...")
    dask_scheduler: str | None = Field(None, description="Your own Dask scheduler, as tcp://host:port.")
    workers: int | None = Field(None, ge=1, description="Local Dask worker processes; by default, as many as fit.")
    stall_timeout: float = Field(120, gt=0, description="Seconds for which Dask's workers may be paused or gone.")
    encoding: str | None = Field(None, description="Encoding of lists and CSV files that are not Unicode.")

    profile: str | None = Field(None, description="A built-in profile's name, or a file of your own.")

    site_ranking: Path | None = Field(None, description="A file of popular sites, such as Tranco's list.")
    wiki_url: str | None = Field(None, description="The wiki to crawl when no SOURCE is given.")
    contact: str | None = Field(None, description="How the wiki's operators can reach you: e-mail or URL.")
    wiki_user: str | None = Field(None, description="Login name of a bot password, as Name@label.")
    wiki_password: SecretStr | None = Field(None, description="The bot password.")
    wiki_token: SecretStr | None = Field(None, description="An OAuth 2 access token.")
    requests_per_minute: float | None = Field(None, gt=0, description="Limit for all workers and runs together.")
    concurrent_requests: int | None = Field(None, ge=1, description="Most requests under way at once.")
    request_timeout: float = Field(60, gt=0, description="Seconds to wait for a silent wiki.")
    retries: int = Field(6, ge=0, description="Further tries of a request that failed for a passing reason.")
    patience: float = Field(900, ge=0, description="Seconds to keep trying a wiki that is down or lagging.")
    maxlag: int = Field(5, description="Seconds of replication lag at which the wiki should turn us away.")
    whole_histories: bool = Field(False, description="Fetch the past of each page that a window touches.")
    skip_texts_of: tuple[str, ...] = Field((), description="Fetch no texts of these user groups, such as bot,sysop.")
    catch_up_revisions: int = Field(200_000, ge=0, description="About the most revisions to crawl unasked in a run.")
    stream_url: str | None = Field(None, description="An EventStreams URL to follow; Wikimedia's for its wikis.")
    scores_per_minute: int = Field(3000, ge=0, description="Most revisions that one caller may have scored by serve.")
    wiki_aliases: tuple[str, ...] = Field((), description="Other names by which patrol tools ask for this wiki.")
    trusted_proxies: tuple[str, ...] = Field((), description="IP addresses of proxies whose X-Forwarded-For counts.")
    gate_token: SecretStr | None = Field(None, description="The secret that callers of /v1/assess must send.")
    gate_action: Action = Field("tag", description="The gate's strongest answer: pass, tag, challenge or refuse.")
    gate_checks_per_minute: int = Field(3000, ge=10, description="Most calls of /v1/assess; a tenth for one editor.")
    same_wiki: bool = Field(False, description="Take the source for the wiki held, whatever it says.")
    trust_hidden: bool = Field(False, description="Believe a dump that marks nearly every text as hidden.")

    airflow_database_url: SecretStr | None = Field(None, description="Your own PostgreSQL, for Airflow's tables.")
    airflow_password: SecretStr | None = Field(None, description="Password of Airflow's user admin.")
    digest_url: SecretStr | None = Field(None, description="Apprise URLs to tell of new damage, between spaces.")
    live_digest_seconds: float | None = Field(
        None, ge=1, description="Let follow send digests, this far apart at least."
    )
    strict: bool = Field(False, description="Do not publish verdicts when a data check warns.")

    rules: Rules = Field("survival", description="How edits become signed edges: survival or paper.")
    epsilon: float = Field(1.0, ge=0, description="Peeling drops reputations below mean + epsilon * |mean|.")
    rounds: int | None = Field(
        None, ge=1, description="Most voting rounds; by default 1 under the paper's rules, else no limit."
    )
    survival_witnesses: int = Field(3, ge=1, description="Later editors who vote for an edit that stands.")
    paper_min_interactions: int = Field(2, ge=1, description="Interactions that a pair needs for an edge.")
    paper_min_words: int = Field(10, ge=1, description="Words that a pair needs for a ballot on its text.")
    paper_min_kendall: float = Field(0.5, ge=-1, le=1, description="Kendall's k for a positive text ballot.")

    local_training: bool = Field(True, description="Improve the starter models with the wiki's own labels.")
    starter_models: Path | None = Field(None, description="A folder of starter models, in place of the built-in ones.")
    review_false_alarm_rate: float = Field(0.01, gt=0, lt=1, description="Share of good edits to call worth a look.")
    review_budget: float | None = Field(None, gt=0, description="Or: about how many edits a day to call so.")
    first_edits: int = Field(50, ge=1, description="Edits of each account that the account models read.")
    signals: tuple[Signal, ...] = Field((), description="Also learn from these: reverts,cluebot,stiki,liftwing.")
    liftwing_url: str | None = Field(None, description="A Lift Wing model's URL, ending in :predict.")
    goal_precision: float = Field(0.9, gt=0, le=1, description="Share of flags that should be right.")
    goal_false_alarm_rate: float | None = Field(None, ge=0, lt=1, description="Or: share of the good to flag at most.")
    training_examples: int = Field(200_000, ge=1000, description="About how many of the newest examples to learn from.")
    distributed_training_from: int = Field(100_000, ge=1, description="Examples from which your own cluster trains.")

    @field_validator("signals", "skip_texts_of", "trusted_proxies", mode="before")
    @classmethod
    def _listed(cls, names: Any) -> Any:
        return names.replace(",", " ").lower().split() if isinstance(names, str) else names

    @field_validator("wiki_aliases", mode="before")
    @classmethod
    def _between_commas(cls, names: Any) -> Any:
        """A project's name may hold spaces."""
        return [name.strip() for name in names.split(",") if name.strip()] if isinstance(names, str) else names

    @field_validator("trusted_proxies")
    @classmethod
    def _networks(cls, proxies: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(str(ipaddress.ip_network(each)) for each in proxies)

    @field_validator("home", "starter_models", "site_ranking")
    @classmethod
    def _absolute(cls, folder: Path | None) -> Path | None:
        return folder and folder.expanduser().absolute()


def load_settings(flags: Mapping[str, Any] | None = None) -> Settings:
    """Flags that are None were not given."""
    given = {key: value for key, value in (flags or {}).items() if value is not None}
    layers = [
        *(each for each in (*_file_layer(), *_variable_layer()) if each[0] not in MEND_KEYS),
        *((key, value, f"--{key.replace('_', '-')}") for key, value in given.items()),
    ]
    origins = {key: origin for key, _, origin in layers}
    try:
        return Settings(**{key: value for key, value, _ in layers})
    except ValidationError as error:
        # Pydantic's own text quotes the value, which may be a secret.
        problems = [_describe(str(each["loc"][0]), each["msg"], origins) for each in error.errors()]
        raise UsageError("; ".join(problems)) from None


def withhold_mend_login() -> None:
    """Takes it out of the environment, so that no worker or Airflow task that this process starts inherits it."""
    for key in MEND_KEYS:
        if value := os.environ.pop(PREFIX + key.upper(), None):
            _withheld[key] = value


def load_mend_login() -> tuple[str, SecretStr] | None:
    given = {key: value for key, value, _ in (*_file_layer(), *_variable_layer()) if key in MEND_KEYS} | _withheld
    if not given:
        return None
    if len(given) == 1 or not all(isinstance(value, str) and value for value in given.values()):
        raise UsageError("Give both of the settings mend_user and mend_password, as text, or neither.")
    return given["mend_user"].strip(), SecretStr(given["mend_password"].strip())


def _describe(key: str, problem: str, origins: Mapping[str, str]) -> str:
    if key in Settings.model_fields:
        return f"{origins[key]}: {problem}"
    close = difflib.get_close_matches(key, [*Settings.model_fields, *MEND_KEYS], n=1)
    return f"{origins[key]} is not a setting" + (f" (did you mean {close[0]}?)" if close else "")


def _variable_layer() -> Iterable[tuple[str, Any, str]]:
    for name, value in os.environ.items():
        if name.startswith(PREFIX) and name != CONFIG_VARIABLE and value:
            yield name.removeprefix(PREFIX).lower(), value, name


def _file_layer() -> Iterable[tuple[str, Any, str]]:
    named = os.environ.get(CONFIG_VARIABLE)
    path = Path(named or CONFIG_NAME)
    if named or path.exists():
        for key, value in read_toml(path).items():
            yield key.lower().replace("-", "_"), value, f"{key} in {path}"


def read_toml(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        is_utf16 = data[:2] in (b"\xff\xfe", b"\xfe\xff")
        return tomllib.loads(data.decode("utf-16" if is_utf16 else "utf-8-sig"))
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}") from error
    except UnicodeDecodeError as error:
        raise UsageError(f"{path}: byte {error.start} is not UTF-8; save the file as UTF-8") from error
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f"{path}: {error}") from error
