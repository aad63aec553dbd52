from escapement_site.accounts.models import User


def owner_key(user: User) -> str:
    """Whose entries a device holds. It outlives a restore, and differs between installations."""
    return f"{user.pk}-{int(user.date_joined.timestamp())}"
