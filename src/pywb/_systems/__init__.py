"""Answers that rest on several fits: a system of parts, and two lives side by side."""
