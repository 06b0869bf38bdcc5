"""The Latin that a Russian book may hold."""

import re

FUNCTIONS = "max min sin cos tg ctg arctg arcsin arccos sh ch th exp ln lg"
NAMES = "Keelbook Arc Ice Icebreaker RSN PG CO LL MSC AH DH EH FH"
"""The program, class notations, documents and grades of steel."""
RULES_OWN = """
    GZ GM KG KM KN KB LCB LCG TCG VCG LCF MCT DW BP HL HM RL CBM FB AP wl pp at bow kn
    WNA LWNA TF LTF LT LW LS LF EL wf
    cr eq pl sw swh sws wh ws ef qs nv FL FP DF WL QP QR Br Hp eH KV
    EC ET EW cC cT cW Ep Eb bl
    EJ DN Fr Re xc xi xv xw zc zw yf gx gy yd zd ii ij
"""
"""Symbols and subscripts of the rules or of the trade, and strings of one-letter indices."""
_ALLOWED = {*FUNCTIONS.split(), *NAMES.split(), *RULES_OWN.split()}


def english_in(text):
    """Its Latin words of two letters or more, but for differentials and Roman numerals."""
    words = set(re.findall("[A-Za-z]{2,}", text)) - _ALLOWED
    return {word for word in words if not re.fullmatch("d[A-Za-z]|[IVX]+", word)}
