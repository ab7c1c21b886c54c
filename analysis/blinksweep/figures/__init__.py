"""Draws a sweep's figures and report. Every statistic comes ready-made from the C++ side."""
