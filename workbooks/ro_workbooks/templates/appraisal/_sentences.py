"""Sentences as formulas, so that the words follow the inputs."""

import re


def short(number: str, places: int = 2) -> str:
    """A number as text with no trailing zeros. Gnumeric would join ROUND's result as 1.10000001."""
    whole = f"ROUND({number},{places})"
    needed = "+".join(f"({whole}<>ROUND({number},{fewer}))" for fewer in range(places))
    return f"FIXED({number},{needed})"


# FIXED and ROUND follow the reader's own separators, where TEXT's format codes would not.
_FORMS = {
    "": "{0}",
    "number": short("{0}", 3),
    "count": "FIXED({0},0)",
    "money": 'TRIM(currency&" "&FIXED({0},money_places))',
    "cents": 'TRIM(currency&" "&FIXED({0},2))',
    "rate": short("({0})*100") + '&"%"',
    "share": 'ROUND(({0})*100,0)&"%"',
    # 299 of 300 must not read as 100%, nor 1 of 300 as 0%.
    "part": "IF(OR({0}=0,{0}=households),ROUND(share_{0}*100,0),"
    'MAX(1,MIN(99,ROUND(ROUND(share_{0}*100,6),0))))&IF(has_weights,"% weighted","%")',
    "years": short("{0}") + '&IF({0}=1," year"," years")',
}
_LONGEST_TEXT = 250  # Excel refuses a longer piece of text in a formula


def say(sentence: str, **phrases: str) -> str:
    """A formula for ``sentence``. ``{name:form}`` is a figure, or else one of ``phrases``."""
    parts = []
    for words, name, form in re.findall(r"([^{]*)(?:\{([^:}]+):?(\w*)\})?", sentence):
        pieces = range(0, len(words), _LONGEST_TEXT)
        parts += [f'"{words[start : start + _LONGEST_TEXT]}"' for start in pieces]
        if name:
            parts.append(phrases.get(name) or _FORMS[form].format(name))
    return "&".join(parts)


def only_if(condition: str, sentence: str, otherwise: str = '""', **phrases: str) -> str:
    return f"IF({condition},{say(sentence, **phrases)},{otherwise})"
