from django import template

from surveys.entry.owners import owner_key

register = template.Library()
register.filter(owner_key)
