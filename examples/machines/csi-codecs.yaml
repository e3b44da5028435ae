description: The host for the codecs in Cheresiz's thesis, Tables 5.1 and 5.2
extends: superscalar-csi
