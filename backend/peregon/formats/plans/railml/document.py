"""A railML file as a tree of elements with no namespaces, parsed with every guard on."""

import codecs
import re
from collections.abc import Iterator
from math import isfinite
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from peregon.formats.plans.survey import PlanError
from peregon.line.text import UnreadableFile, decode_text

DEEPEST = 64
MOST_ELEMENTS = 500_000
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]{1,40})["']""")
_YEARS = {"2009": "2.0", "2011": "2.1", "2013": "2.2", "2016": "2.3", "2018": "2.4", "2021": "2.5"}
_READ = ("2.2", "2.3", "2.4", "2.5", "3.1", "3.2")


class _Builder(TreeBuilder):
    depth = count = 0
    namespace = ""  # the root's

    def start(self, tag: str, attrs: dict[str, str]) -> Element:
        self.depth, self.count = self.depth + 1, self.count + 1
        if self.depth > DEEPEST:
            raise PlanError(f"the XML is nested more than {DEEPEST} deep, which no railML is")
        if self.count > MOST_ELEMENTS:
            raise PlanError(f"the XML is too large: it has over {MOST_ELEMENTS} elements")
        if self.count == 1:
            self.namespace = tag.rpartition("}")[0]
        own = {key: value for key, value in attrs.items() if key[0] != "{"}
        local = {key.rpartition("}")[2]: value for key, value in attrs.items()} | own
        return super().start(tag.rpartition("}")[2], {k: v.strip() for k, v in local.items()})

    def end(self, tag: str) -> Element:
        self.depth -= 1
        return super().end(tag.rpartition("}")[2])


def decode(data: bytes) -> str:
    """By the declared encoding, unless an editor has since saved the file in another."""
    if (declared := _DECLARED.match(data)) and not _is_utf8(data):
        name = declared[1].decode()
        try:
            if not codecs.lookup(name).name.startswith("utf"):
                data = data.decode(name).encode()
        except LookupError as error:
            raise UnreadableFile(f"the encoding {name} is unknown; save it as UTF-8") from error
        except UnicodeError as error:
            raise UnreadableFile(f"the file is not in {name}, as it says it is") from error
    return decode_text(data)


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def parse(text: str) -> tuple[Element, str]:
    """The root, and the railML version."""
    builder = _Builder()
    parser = DefusedXMLParser(target=builder)
    try:
        parser.feed(text.lstrip())
        root: Element = parser.close()
    except DefusedXmlException as error:
        raise PlanError(
            "the XML declares entities, which railML has no use for; "
            "they may be an entity bomb or read other files, so it is refused"
        ) from error
    except ParseError as error:
        raise PlanError(f"the XML is broken: {error}") from error
    if root.tag.lower() not in ("railml", "infrastructure"):
        raise PlanError(f"this XML is not railML: it begins with <{root.tag[:40]}>")
    version = _version(root, builder.namespace)
    if version not in _READ:
        raise PlanError(f"railML {version} is not read; these versions are: {', '.join(_READ)}")
    if next(root.iter("infrastructure"), None) is None:
        held = ", ".join(dict.fromkeys(child.tag[:40] for child in root[:10])) or "nothing"
        raise PlanError(f"this railML has no infrastructure, so no track plan; it holds {held}")
    return root, version


def _version(root: Element, namespace: str) -> str:
    if given := re.match(r"\d{1,3}\.\d{1,3}", root.get("version", "")):
        return given[0]
    if named := re.search(r"/schemas/(\d{4}|\d\.\d)", namespace):
        return _YEARS.get(named[1], named[1])
    return "3.1" if next(root.iter("netElement"), None) is not None else "2.2"


def number(element: Element | None, *names: str) -> float | None:
    """The first of these attributes that is given."""
    for name in names:
        if element is not None and (text := element.get(name)):
            try:
                value = float(text.replace(",", "."))
            except ValueError:
                value = float("nan")
            if not isfinite(value) or abs(value) > 1e12:
                raise PlanError(f"{label(element)} has {name}='{text[:40]}', which is no number")
            return value
    return None


def is_true(element: Element, name: str) -> bool:
    return element.get(name, "").lower() in ("true", "1")


def is_false(element: Element, name: str) -> bool:
    return element.get(name, "").lower() in ("false", "0")


def label(element: Element) -> str:
    return f"{element.tag} {element.get('id', '')[:100]}".strip()


def id_of(element: Element) -> str:
    """Files written by hand may have only names."""
    if own := element.get("id") or element.get("name"):
        return own
    raise PlanError(f"a <{element.tag}> has no id")


def name_of(element: Element) -> str:
    """railML 2 has it as an attribute, and railML 3 as a child."""
    children = (c for tag in ("name", "assetName", "objectName") for c in element.iterfind(tag))
    names = [element.get("name"), *(child.get("name") for child in children)]
    entries = [child.get("entry") for child in element.iterfind("designator")]
    if element.tag not in ("ocp", "operationalPoint", "signalIL", "route", "tvdSection"):
        entries = []  # elsewhere a designator is an inventory number
    return next((name for name in names + entries if name), "")


def refs(element: Element, path: str) -> list[str]:
    return [ref for child in element.iterfind(path) if (ref := child.get("ref"))]


def every(root: Element, *tags: str) -> Iterator[Element]:
    return (element for tag in tags for element in root.iter(tag))


def title(root: Element) -> str:
    """Some exporters put the path of a drawing here."""
    names = [name_of(element) for element in every(root, "infrastructure")]
    names += [(element.text or "").strip() for element in root.iterfind("metadata/title")]
    return next((name for name in names if name and not re.search(r"\\|\.\w{3}\b", name)), "")
