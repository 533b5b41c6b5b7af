"""Pickles of version 1 look for the class under this name."""

from pywb._weibayes.result import Weibayes as Weibayes
