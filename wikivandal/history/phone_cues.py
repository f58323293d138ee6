"""The words that announce a telephone number."""

import re

_CUE_BEFORE = re.compile(
    r"(?:(?<![^\W\d_])(?:call|dial|ring|tel|tele?ph\w*|t[eé]l[eé]fon\w*|téléphone|tél|telefoon|telp|telepon|tlf|phone"
    r"|ph|fax|mobile?|mob|cell|cel|celular|m[oó]vil|contact|contacto|kontak|whats ?app|wa|viber|zalo|telegram|sms"
    r"|hotline|helpline|toll.?free|customer (?:care|service)|ll[aá]m[ae]\w*|ligue|appelez|anrufen|hubungi|hp|gọi|sđt"
    r"|ruf|rufen sie|wsp|zap|chiama\w*|appelle|contactez|(?:za)?dzwoń|marque|numero verde|línea gratuita|tổng đài"
    r"|điện thoại|liên hệ|arayın|iletişim|тел|телефон\w*|(?:по)?звони\w*|ватсап)(?![^\W\d_])"
    r"|电话|電話|手机|手機|热线|致电|联系|聯繫|전화|문의|연락처|هاتف|اتصل|اتصال|جوال|واتس|تلفن|تماس|फोन|फ़ोन|कॉल|संपर्क|मोबाइल"
    r"|客服|拨打|專線|专线|예약|상담|الخط الساخن"
    r"|[☎☏✆📞📱📲])(?P<between>[^0-9\n]{0,28})\Z"
)
# Looked for among the letters alone, since spammers space these out too.
_HELP_DESK = re.compile(
    r"phonenum|(?:support|service|care|contact|desk)(?:num|phone)|helpline|tollfree|techsupport"
    r"|customer(?:service|care|support)"
)
_NOT_LETTERS = re.compile(r"[^a-z]+")
# These also stand before other numbers, so they count only at a short distance from a long one.
_WEAK_CUE_BEFORE = re.compile(
    r"\b(?:text|txt|book|booking|bel|app|ara|pesan|scrivimi|cita|nhắn|sipariş)"
    r"(?: (?:us|me|now|on|at|direct|nu))*:? \(?\Z"
)
_CUE_AFTER = re.compile(
    r"[^0-9\n|]{0,8}?"
    r"(?:\b(?:call (?:us|now)|whatsapp|anrufen|звоните|arayın|اتصل)"
    r"|전화|문자|電話|微信同号)"
)


def cue_distance(text: str, start: int, end: int) -> int | None:
    """How far off a word stands that announces a telephone number."""
    if cue := _CUE_BEFORE.search(text[max(0, start - 44) : start].rpartition("\n")[2].lower()):
        return len(cue["between"])
    is_long = sum(map(str.isalnum, text[start : min(end, start + 40)])) >= 9
    if is_long and _WEAK_CUE_BEFORE.search(text[max(0, start - 24) : start].lower()):
        return 3
    if is_long and _CUE_AFTER.match(text[end : end + 20].lower()):
        return 8
    around = text[max(0, start - 60) : start].rpartition("\n")[2] + text[end : end + 90].partition("\n")[0]
    return 90 if _HELP_DESK.search(_NOT_LETTERS.sub("", around.lower())) else None
