description: The host for 3-D geometry in Cheresiz's thesis, Table 5.4
extends: superscalar-csi
clock: 666
issue: { window: 32, memoryQueue: 16 }
count: { multiplier: 4, floatMultiplier: 4 }
recovery.floatAdd: 1
dcache: { ways: 4, line: 64 }
memory.clock: 166.5
