"""A formula as Office Math, which Word and LibreOffice open in their equation editors."""

from xml.sax.saxutils import escape

from docx.oxml.ns import nsdecls

from estimates.reports.manuscript.formulas import EMPTY, Node
from estimates.reports.printable import printable


def equation_xml(formula: Node) -> str:
    return f"<m:oMath {nsdecls('m')}>{_xml(formula)}</m:oMath>"


def _xml(node: Node) -> str:
    match node.kind:
        case "row":
            return "".join(map(_xml, node.parts))
        case "fraction":
            return _element("f", "", num=node.parts[0], den=node.parts[1])
        case "root":
            return _element("rad", _settings(degHide="1"), deg=EMPTY, e=node.parts[0])
        case "hat" | "bar":
            return _element(
                "acc", _settings(chr="\u0302" if node.kind == "hat" else "\u0305"), e=node.parts[0]
            )
        case "fence":
            return _element("d", _settings(begChr=node.text[0], endChr=node.text[1]), e=node.parts[0])
        case "scripts":
            base, below, above = node.parts
            scripts = {name: part for name, part in (("sub", below), ("sup", above)) if part != EMPTY}
            return _element("s" + "".join(map(str.capitalize, scripts)), "", e=base, **scripts)
        case "large":
            body, below, above = node.parts
            hidden = {f"{name}Hide": "1" for name, part in (("sub", below), ("sup", above)) if part == EMPTY}
            settings = _settings(chr=node.text, limLoc="undOvr", **hidden)
            return _element("nary", settings, sub=below, sup=above, e=body)
    upright = "<m:rPr><m:nor/></m:rPr>" if node.kind == "word" else ""
    return f'<m:r>{upright}<m:t xml:space="preserve">{escape(printable(node.text))}</m:t></m:r>'


def _element(name: str, settings: str, **parts: Node) -> str:
    inner = "".join(f"<m:{role}>{_xml(part)}</m:{role}>" for role, part in parts.items())
    return f"<m:{name}><m:{name}Pr>{settings}</m:{name}Pr>{inner}</m:{name}>"


def _settings(**values: str) -> str:
    return "".join(f'<m:{name} m:val="{value}"/>' for name, value in values.items())
