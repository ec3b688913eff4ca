"""Importing this module turns the switch on, for a process that can only be told what to import."""

from .workers import switch_on

switch_on()
