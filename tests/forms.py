"""Post a page's form as a browser would."""

from lxml import html


def form_values(response, button=None):
    """The values of the main form, or of the one that holds a button with this text."""
    page = html.fromstring(response.content.decode())
    form = page.xpath(f"//main//form[.//button[contains(., '{button or ''}')]]")[0]
    values = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value.removeprefix("\n"))
    return values


def submit(client, url, changes, button=None):
    """None among the changes leaves a field out, as an unticked box is."""
    values = form_values(client.get(url), button) | changes
    return client.post(url, {name: value for name, value in values.items() if value is not None})


def text_of(response):
    return " ".join(html.fromstring(response.content.decode()).xpath("//body")[0].text_content().split())
