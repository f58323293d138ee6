"""The part of a user name that somebody chose."""

from wikivandal.records import Editor, EditorKind, Namespace, editor_named


def bearer(editor: Editor) -> Editor:
    """An import puts a prefix before the name, as in imported>Name. The editor is judged without it."""
    return editor_named(editor.name.rpartition(">")[2]) if editor.kind is EditorKind.IMPORTED else editor


def chosen_name(editor: Editor) -> str | None:
    """None for IP addresses and temporary accounts."""
    person = bearer(editor)
    return person.name if person.kind is EditorKind.ACCOUNT and person.name else None


def is_personal(namespace: int) -> bool:
    return namespace in (Namespace.USER, Namespace.USER_TALK)


def is_own_page(name: str, namespace: int, title: str) -> bool:
    """The user page or the talk page of this name, or a page below one."""
    return is_personal(namespace) and title.split(":", 1)[-1].partition("/")[0] == name
