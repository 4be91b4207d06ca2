"""The HTML of the book's two controls: explorers and answer boxes. book/static drives them."""

import json
from html import escape
from typing import Any

from demolib.teaching._answers import title
from demolib.teaching._marking import WRONG, Entry, precision, targets
from demolib.teaching._output import markup


def _data(value: Any) -> str:
    return escape(json.dumps(value, ensure_ascii=False, separators=(",", ":")))


def explorer(manifest: dict[str, Any], prefix: str, alt: str) -> str:
    """``prefix`` followed by a frame's number and ``.webp`` is that frame's address."""
    rows, first = [], 0
    for slider in manifest["sliders"]:
        texts, start = slider["texts"], slider["start"]
        first = first * len(texts) + start
        label = escape(slider["label"])
        rows.append(
            f'<div class="dl-slider"><span>{label}</span><input type="range" min="0" '
            f'max="{len(texts) - 1}" value="{start}" data-texts="{_data(texts)}" '
            f'aria-label="{label}" autocomplete="off"><b>{escape(texts[start])}</b></div>'
        )
    width, height = manifest["size"]
    return (
        f'<div class="dl-explorer" data-prefix="{prefix}" '
        f'data-readouts="{_data(manifest["readouts"])}">{"".join(rows)}'
        f'<img class="dl-picture" src="{prefix}{first}.webp" alt="{escape(alt)}" '
        f'width="{width}" height="{height}">'
        f'<p class="dl-readout" aria-live="polite">{escape(manifest["readouts"][first])}</p></div>'
    )


def _answer_box(exercise: str, name: str, entry: Entry) -> str:
    heading = markup(title(entry))
    if entry["kind"] == "formula":
        return f'<p class="dl-in-workbook">{heading}: the workbook checks your formula.</p>'
    if entry["kind"] == "choice":
        options = "".join(
            f'<option value="{i}">{escape(option)}</option>'
            for i, option in enumerate(entry["options"], 1)
        )
        fields = (
            f'<select aria-label="{escape(entry["label"])}">'
            f'<option value="">Choose…</option>{options}</select>'
        )
        known = [{"values": [entry["value"]], "room": [0], "status": "right", "message": "Right."}]
    else:
        heading += f" <small>{precision(entry)}</small>"
        fields = "".join(
            f'<label>{markup(label)}<input type="text" autocomplete="off" spellcheck="false" '
            f'maxlength="60" aria-label="{escape(label or entry["label"])}"></label>'
            for label in entry["labels"] or [""]
        )
        known = targets(entry)
    rules = {"targets": known, "wrong": WRONG, "unit": entry.get("unit", "")}
    return (
        f'<form class="dl-answer" data-part="{exercise}:{name}" data-rules="{_data(rules)}">'
        f'<fieldset><legend>{heading}</legend><div class="dl-fields">{fields}'
        '<button type="submit">Check</button></div>'
        '<p class="dl-feedback" role="status"></p></fieldset></form>'
    )


def answer_boxes(exercise: str, parts: dict[str, Entry]) -> str:
    boxes = "".join(_answer_box(exercise, name, entry) for name, entry in parts.items())
    return f'<div class="dl-answers mathjax_process">{boxes}</div>' if parts else ""
