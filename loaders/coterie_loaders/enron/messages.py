"""Reads what a network needs from one mail message. Its body only tells copies apart."""

import datetime
import re
from dataclasses import dataclass
from email.errors import HeaderParseError
from email.header import decode_header, make_header
from email.utils import parsedate_to_datetime
from hashlib import blake2b

# The corpus has dates in the year 1, at the start of 1980 and in 2044, which are clock faults.
YEARS = range(1981, 2038)

_FIELD = re.compile(r"^([\w-]+):[ \t]*(.*(?:\n[ \t].*)*)", re.MULTILINE)
_ADDRESS = re.compile(r"[^\s<>,;:\"@()\[\]]{1,200}@[\w.-]{1,200}")
_DISPLAY_NAME = re.compile(r'"?([^<@"]{1,200})"?\s*(<.*)?')


@dataclass(frozen=True)
class Message:
    identity: bytes  # Equal for copies, though their Message-IDs and folders differ.
    sender: str | None
    sender_name: str
    recipients: list[str]
    subject: str
    sent: datetime.datetime | None
    malformed: int  # Entries of To, Cc and Bcc that hold no address.


def is_message(head: str) -> bool:
    header = head.replace("\r\n", "\n").removeprefix("\ufeff").partition("\n\n")[0]
    begins_with_field = _FIELD.match(header) or header.startswith("From ")
    return bool(begins_with_field) and "from" in (
        name.lower() for name, _ in _FIELD.findall(header)
    )


def parse_message(text: str) -> Message:
    header, _, body = text.replace("\r\n", "\n").removeprefix("\ufeff").partition("\n\n")
    # The first of each field counts: a broken header can run on into a forwarded one.
    fields = {name.lower(): " ".join(value.split()) for name, value in _FIELD.findall(header)[::-1]}
    listed = ",".join(fields.get(name, "") for name in ("to", "cc", "bcc"))
    entries = {entry.strip() for entry in re.sub(r'"[^"@]*"', "", listed).split(",")} - {""}
    recipients = sorted(set(_addresses(listed)))
    sender = next(reversed(_addresses(fields.get("from", ""))), None)
    named = _DISPLAY_NAME.fullmatch(fields.get("x-from") or fields.get("from", ""))
    subject, sent = _decoded(fields.get("subject", "")), _moment(fields.get("date", ""))
    content = (sender, recipients, subject, sent or fields.get("date"), " ".join(body.split()))
    return Message(
        identity=blake2b(ascii(content).encode(), digest_size=16).digest(),
        sender=sender,
        sender_name=named[1].strip() if named else "",
        recipients=recipients,
        subject=subject,
        sent=sent,
        malformed=sum(not _addresses(entry) for entry in entries),
    )


def _addresses(text: str) -> list[str]:
    found = (
        address.lower().partition("@") for address in _ADDRESS.findall(text.replace('"@', "@"))
    )
    trimmed = ((local.strip("'"), domain.strip(".")) for local, _, domain in found)
    return [f"{local}@{domain}" for local, domain in trimmed if local and domain]


def _decoded(subject: str) -> str:
    try:
        return str(make_header(decode_header(subject))) if "=?" in subject else subject
    except (HeaderParseError, LookupError, ValueError):
        return subject


def _moment(text: str) -> datetime.datetime | None:
    if re.search(r"[A-Za-z] 00\d\d ", text):  # The email package would take 0001 for 2001.
        return None
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    if moment.year not in YEARS:
        return None
    return moment.astimezone(datetime.UTC) if moment.tzinfo else moment.replace(tzinfo=datetime.UTC)
