description: The host for the image kernels in Cheresiz's thesis, Table 5.3
extends: superscalar-csi
clock: 500
l2.size: 128K
# An access takes 10 processor cycles in the open page, and 30 in another.
memory: { kind: page, banks: 1, row: 4K, cas: 2, activate: 2, precharge: 2, width: 64 }
