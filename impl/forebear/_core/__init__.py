"""The trusted core: the forest and its shape, the table of a universe, decoding, and the certificate.

Every answer rests on this folder. The markers lie outside it, since the certificate judges what they produce.
"""
