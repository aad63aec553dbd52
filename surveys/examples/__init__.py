"""Five published seasons. Each folder's README credits its report and says what is reconstructed."""

from pathlib import Path


def example_folders() -> list[Path]:
    return sorted(path.parent for path in Path(__file__).parent.glob("*/season.toml"))
