"""Hands on the names of `common.builder`, for plugins that import them from here."""

from ..common.builder import Arm as Arm
from ..common.builder import CommonBuilder as CommonBuilder
