"""Tests of a maintenance law against the calendar: late closures, and a trend by year of occurrence."""
