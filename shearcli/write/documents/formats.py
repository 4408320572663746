"""Writes a document in a format. Each loads its library only when it is asked for."""

from collections.abc import Callable

from shearcli.write.documents.blocks import Document

PAGED = ("html", "docx", "pdf")


def rendered(kind: str, document: Document, warn: Callable[[str], None]) -> bytes:
    """The document as a file's bytes. `warn` takes what the user should know of it."""
    if kind == "docx":
        from shearcli.write.documents.word import word

        return word(document)
    if kind == "pdf":
        from shearcli.write.documents.pdf import pdf

        return pdf(document, warn)
    if kind == "markdown":
        from shearcli.write.documents.markdown import markdown

        return markdown(document)
    from shearcli.write.documents.html import page

    return page(document)
