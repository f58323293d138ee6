"""Per-wiki words and patterns, as data."""

from wikivandal.profiles.profile import Profile, Profiles, load_profiles

__all__ = ["Profile", "Profiles", "load_profiles"]
