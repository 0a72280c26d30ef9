"""The usual readers of business data, logs and settings. Each gives the columns that both sides have."""

from __future__ import annotations

import configparser
import csv
import io
from collections.abc import Iterable, Iterator
from datetime import datetime
from importlib import import_module
from pathlib import Path
from typing import Any

from ..tables import Reader, Tables


def text_of(path: Path) -> str:
    try:
        return path.read_text("utf-8-sig")
    except UnicodeError:
        return path.read_text("utf-16" if path.read_bytes().startswith(b"\xff\xfe") else "cp1252")


def lines_of(path: Path) -> list[str]:
    return [line for line in text_of(path).split("\n") if line.strip()]


def columns(names: str, rows: Iterable[Iterable[object]]) -> dict[str, list[object]]:
    table = [list(row) for row in rows]
    return {name: [row[index] for row in table] for index, name in enumerate(names.split())}


def trimmed(text: str) -> str:
    return "\n".join(line.strip() for line in text.strip().split("\n"))


def read_csv(path: Path) -> Tables:
    text = text_of(path)
    separator = max(",;\t|", key=text.partition("\n")[0].count)
    header, *rows = filter(any, csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True))
    named = [(index, name) for index, name in enumerate(header) if name and header.count(name) == 1]
    return {"row": {name.strip(): [row[index].strip() for row in rows] for index, name in named}}


def read_ach(path: Path) -> Tables:
    batches = import_module("ach.parser").Parser(text_of(path)).as_dict()["batches"]
    entries = [entry["entry_detail"] for batch in batches for entry in batch["entries"]]
    if not entries or any(batch["batch_header"]["std_ent_cls_code"] == "ADV" for batch in batches):
        raise NotImplementedError("it needs line ends, and lacks the columns of ADV")
    rows = ((int(entry["amount"]) / 100, int(entry["transaction_code"])) for entry in entries)
    return {"entry": columns("amount transaction_code", rows)}


def read_mt940(path: Path) -> Tables:
    entries = [entry.data for entry in import_module("mt940").parse(str(path))]
    return {"entry": columns("amount value_date", ((float(e["amount"].amount), e["date"]) for e in entries))}


def read_srt(path: Path) -> Tables:
    cues = import_module("srt").parse(text_of(path))
    rows = ((cue.start.total_seconds(), cue.end.total_seconds(), trimmed(cue.content)) for cue in cues)
    return {"cue": columns("start stop text", rows)}


def read_webvtt(path: Path) -> Tables:
    def seconds(time: str) -> float:
        return float(sum(float(part) * 60**power for power, part in enumerate(reversed(time.split(":")))))

    cues = import_module("webvtt").read(str(path))
    rows = ((cue.identifier, seconds(cue.start), seconds(cue.end), trimmed(cue.raw_text)) for cue in cues)
    return {"cue": columns("id start stop text", rows)}


def read_diff(path: Path) -> Tables:
    patch = import_module("unidiff").PatchSet(io.StringIO(path.read_bytes().decode(), newline="\n"))
    lines = [line for file in patch for hunk in file for line in hunk if line.line_type in ("+", "-", " ")]
    rows = ((line.source_line_no, line.target_line_no, line.value.removesuffix("\n")) for line in lines)
    return {"line": columns("old_line new_line text", rows)}


def read_accesslog(path: Path) -> Tables:
    logs = import_module("apachelogs")
    hits = [logs.parse(logs.COMBINED if line.endswith('"') else logs.COMMON, line) for line in lines_of(path)]
    rows = ((hit.remote_host, hit.request_time.isoformat(), hit.final_status, hit.bytes_sent) for hit in hits)
    return {"hit": columns("host time status bytes", rows)}


def read_deb822(path: Path) -> Tables:
    module = import_module("debian.deb822")
    stanzas = list(module.Deb822.iter_paragraphs(text_of(path), use_apt_pkg=False))
    values = [{name: value.replace("\n ", "\n") for name, value in stanza.items()} for stanza in stanzas]
    names = {name for stanza in values for name in stanza}
    return {"stanza": {name: [stanza.get(name) for stanza in values] for name in names}}


def read_syslog(path: Path) -> Tables:
    messages = map(import_module("syslog_rfc5424_parser").SyslogMessage.parse, lines_of(path))
    rows = ((int(m.severity), m.msgid, (m.msg or "").strip()) for m in messages)
    return {"entry": columns("severity msgid message", rows)}


def read_logfmt(path: Path) -> Tables:
    entries = list(import_module("logfmt").parse(lines_of(path)))
    return {"entry": {key: [entry.get(key) for entry in entries] for key in entries[0]}}


def read_ini(path: Path) -> Tables:
    parser = configparser.RawConfigParser(
        allow_no_value=True, default_section="", empty_lines_in_values=False
    )
    parser.optionxform = str  # type: ignore[assignment]
    parser.read_string(text_of(path))
    rows = ((name, key, value) for name in parser.sections() for key, value in parser.items(name))
    return {"entry": columns("section.name key value", rows)}


def read_x12(path: Path) -> Tables:
    envelope = ("ISA", "TA1", "GS", "ST", "SE", "GE", "IEA")
    reader = import_module("pyx12.x12file").X12Reader(str(path))
    segments = [segment for segment in reader if segment.get_seg_id() not in envelope]
    reader.cleanup()
    if errors := reader.pop_errors():
        raise ValueError(errors)
    rows = ((segment.get_seg_id(), (segment.get_value("02") or "").strip()) for segment in segments)
    return {"segment": columns("tag element.2", rows)}


def edifact_values(segment: Any) -> Iterator[tuple[str, int, int, str]]:
    for position, element in enumerate(segment.elements, 1):
        for component, text in enumerate([element] if isinstance(element, str) else element, 1):
            if text.strip():
                yield segment.tag, position, component, text.lstrip()


def read_edifact(path: Path) -> Tables:
    segments = import_module("pydifact.parser").Parser().parse(text_of(path))
    rows = (row for segment in segments if segment.tag != "UNA" for row in edifact_values(segment))
    return {"value": columns("segment.tag element component text", rows)}


def hl7_texts(node: Any) -> Iterator[str]:
    if not isinstance(node, str):
        for child in node:
            yield from hl7_texts(child)
    elif node.strip():
        yield node.lstrip()


def read_hl7(path: Path) -> Tables:
    message = import_module("hl7").parse("\r".join(lines_of(path)))
    rows = (
        (str(segment[0]), number, message.unescape(text).replace("\r", "\n"))
        for segment in message
        for number, field in enumerate(segment)
        if number > (2 if str(segment[0]) in ("MSH", "FHS", "BHS") else 0)
        for text in hl7_texts(field)
    )
    return {"value": columns("segment.tag field text", rows)}


def read_bai2(path: Path) -> Tables:
    report = import_module("bai2.bai2").parse_from_string(text_of(path))
    details = [
        detail for group in report.children for account in group.children for detail in account.children
    ]
    signs = [-1 if detail.type_code.transaction.value == "debit" else 1 for detail in details]
    rows = ((d.type_code.code, sign * d.amount / 100, d.bank_reference) for d, sign in zip(details, signs))
    return {"transaction": columns("type_code amount bank_reference", rows)}


def read_qif(path: Path) -> Tables:
    accounts = import_module("quiffen").Qif.parse_string(text_of(path)).accounts.values()
    entries = [entry for account in accounts for kind in account.transactions.values() for entry in kind]
    entries.sort(key=lambda entry: entry.line_number)
    rows = ((entry.amount and float(entry.amount), entry.memo) for entry in entries)
    return {"transaction": columns("amount memo", rows)}


def read_ical(path: Path) -> Tables:
    def start(event: Any) -> str | None:
        return datetime(*event["DTSTART"].dt.timetuple()[:6]).isoformat() if "DTSTART" in event else None

    calendars = import_module("icalendar").Calendar.from_ical(path.read_bytes(), multiple=True)
    events = [part for calendar in calendars for part in calendar.walk() if part.name in ("VEVENT", "VTODO")]
    rows = (
        (event.get("UID"), event.get("SUMMARY"), event.get("DESCRIPTION"), start(event)) for event in events
    )
    return {"event": columns("uid summary description dtstart", rows)}


def read_vcard(path: Path) -> Tables:
    cards = import_module("vobject").readComponents(text_of(path))
    names = "fn email tel title note"
    return {"contact": columns(names, (map(card.getChildValue, names.split()) for card in list(cards)))}


READERS: dict[str, Reader] = {
    "csv": Reader("Python's csv", read_csv),
    "ach": Reader("carta-ach", read_ach),
    "mt940": Reader("mt-940", read_mt940),
    "srt": Reader("srt", read_srt),
    "webvtt": Reader("webvtt-py", read_webvtt),
    "diff": Reader("unidiff", read_diff),
    "accesslog": Reader("apachelogs", read_accesslog),
    "deb822": Reader("python-debian", read_deb822),
    "syslog": Reader("syslog-rfc5424-parser", read_syslog),
    "logfmt": Reader("logfmt", read_logfmt),
    "javalog": Reader(),
    "ini": Reader("configparser", read_ini),
    "x12": Reader("pyx12", read_x12),
    "edifact": Reader("pydifact", read_edifact),
    "hl7": Reader("hl7", read_hl7),
    "bai2": Reader("bai2", read_bai2),
    "qif": Reader("quiffen", read_qif),
    "ical": Reader("icalendar", read_ical),
    "vcard": Reader("vobject", read_vcard),
}
