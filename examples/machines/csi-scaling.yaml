description: The smallest host of the scaling study in Cheresiz's thesis, Tables 5.5 and 5.6
extends: superscalar-csi
clock: 666
# The queue is assumed to be half of the window, as in the other studies.
issue: { window: 64, memoryQueue: 32 }
l2.size: 128K
memory.clock: 166.5
