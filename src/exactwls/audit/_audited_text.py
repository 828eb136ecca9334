"""The text that the audit judges. Another version of the paper may differ from it."""

AUTHOR = "J. M. van Zyl"
TITLE = (
    "Exact expressions for the weights used in least-squares regression estimation for the "
    "log-logistic and Weibull distribution"
)
SHA256 = "cfe2df3f9c75172581f2ca35b279bd7cfd3ea39a63a5cd952729a556bf96c8c3"
"""The checksum of the Markdown transcription that the claims were typed from."""
