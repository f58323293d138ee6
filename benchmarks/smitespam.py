"""The three rules of the extension SmiteSpam (Vivek Ghaisas), at its default settings, as a baseline."""

import re

import numpy as np

_TEMPLATE = re.compile(r"\{\{.*?\}\}", re.DOTALL)
_ADDRESS = re.compile(r"https?://[^\s\]<>\"|]+")
_WIKI_MARKUP = re.compile(r"^==.*==\s*$|\[\[.+?\]\]|\{\{", re.MULTILINE)


def is_listed(text: str) -> bool:
    if not (links := _ADDRESS.findall(_TEMPLATE.sub("", text))) or text.upper().startswith("#REDIRECT"):
        return False
    many_links = np.interp(len(links) / len(text.split()), [0.02, 0.04, 0.1], [0, 1, 3])
    repeats = (0, 2, 3)[min(2, len(links) - len(set(links)))]
    little_markup = (3, 2.5, 2, 1.5, 1, 0)[min(5, len(_WIKI_MARKUP.findall(text)))]
    return bool((many_links + repeats + little_markup) / 3 >= 0.7)
