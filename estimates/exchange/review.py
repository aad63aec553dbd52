"""The review pack as a zip: the files from which a biometrician can recompute the recommended estimate."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from escapement_site import __version__
from estimates.analysis.escapement.recommendation import recommended_method
from estimates.analysis.season import Analysis
from estimates.reports.methods.registry import reporter

NO_REVIEW_PACK = "There is no review pack, because this season has no estimate from marks."


def review_zip(analysis: Analysis, data_version: str) -> bytes | None:
    """Return the pack, or None if there is no recommended estimate. `data_version` may be "revision 7"."""
    files = reporter(recommended_method().key).review_files(analysis)
    if not files:
        return None
    info = analysis.data.info
    opening = (f"# Review pack: {info.name}", f"Escapement {__version__}; data {data_version}.", info.notes)
    files["README.md"] = "\n\n".join((*filter(None, opening), files["README.md"]))
    content = BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()
