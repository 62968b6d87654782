"""Coordination distances round an earth station, by RR Appendix 7 and SM.1448."""
