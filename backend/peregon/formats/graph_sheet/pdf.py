"""Shapes as a vector PDF, with its font embedded."""

import io

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from peregon.formats.graph_sheet.font import FONTS, drawable, one_line
from peregon.formats.graph_sheet.shapes import INK, Box, Document, Dot, Path, Shape, Text


def write_pdf(document: Document) -> bytes:
    file = io.BytesIO()
    size = document.width * mm, document.height * mm
    # Left to itself, reportlab names Helvetica, which it does not embed. Its stubs mistype this.
    font = FONTS[False].fontName
    canvas = Canvas(file, size, initialFontName=font, pageCompression=True)  # type: ignore[arg-type]
    canvas.setTitle(one_line(document.title))
    canvas.setCreator("Peregon")
    canvas.setAuthor("")
    canvas.setSubject("")
    for page in document.pages:
        canvas.transform(mm, 0, 0, -mm, 0, size[1])
        canvas.setLineJoin(1)
        for shape in page:
            canvas.saveState()
            _draw(shape, canvas)
            canvas.restoreState()
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _draw(shape: Shape, canvas: Canvas) -> None:
    match shape:
        case Path(points, colour, width, dash):
            canvas.setStrokeColor(colour)
            canvas.setLineWidth(width)
            if dash:
                canvas.setDash(list(dash))
            path = canvas.beginPath()
            path.moveTo(*points[0])
            for point in points[1:]:
                path.lineTo(*point)
            canvas.drawPath(path)
        case Box(left, top, right, bottom, colour, opacity):
            canvas.setFillColor(colour, opacity)
            canvas.rect(left, top, right - left, bottom - top, stroke=0, fill=1)
        case Dot(x, y, radius, colour):
            canvas.setFillColor(colour)
            canvas.setStrokeColor(INK)
            canvas.setLineWidth(0.1)
            canvas.circle(x, y, radius, stroke=1, fill=1)
        case Text(x, y, text, size, colour, anchor, bold, angle):
            canvas.translate(x, y)
            if angle:
                canvas.rotate(angle)
            canvas.scale(1, -1)
            canvas.setFillColor(colour)
            canvas.setFont(FONTS[bold].fontName, size)
            write = {
                "start": canvas.drawString,
                "middle": canvas.drawCentredString,
                "end": canvas.drawRightString,
            }
            write[anchor](0, 0, drawable(text))
