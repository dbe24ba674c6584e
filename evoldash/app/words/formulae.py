"""Formulae as plain HTML, which needs no script, no font and no internet."""

import html
import re

_LETTER = re.compile(r"(?<![A-Za-z&;])(?!ln|exp|Re|Im)[A-Za-zα-ω]{1,2}(?![A-Za-z;])")
_INNERMOST = re.compile(r"([_^])\{([^{}]*)\}")
_TAGS = {"_": "sub", "^": "sup"}


def typeset(text: str) -> str:
    """Between dollar signs, variables are italic, ^{…} is raised and _{…} is lowered."""

    def formula(found: re.Match[str]) -> str:
        body = _LETTER.sub(r"<i>\g<0></i>", found[1])
        while _INNERMOST.search(body):
            body = _INNERMOST.sub(lambda m: f"<{_TAGS[m[1]]}>{m[2]}</{_TAGS[m[1]]}>", body)
        return f'<span class="formula">{body}</span>'

    return re.sub(r"\$(.+?)\$", formula, html.escape(text, quote=False))
