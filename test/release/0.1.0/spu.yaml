statistics:
  machine: spu
  status: exited
  exitCode: 101
  simulatedSeconds: 0.0000024428125
  cycles: 7817
  instructions: 299
  operations: 299
  stalls:
    dependence: 229
    branchMiss: 54
    hintWait: 0
    dmaWait: 7236
    dmaQueueFull: 0
  events:
    paired: 1
    loads: 12
    stores: 12
    branches: 14
    branchMisses: 3
    dmaTransfers: 24
    dmaBytes: 3072
  units:
    fixed: 104
    shift: 0
    byte: 0
    float: 0
    multiply: 12
    shuffle: 0
    load: 24
    channel: 132
    branch: 27
    lds: 0
    as2ve: 0
    clip: 0
    satPack: 0
    asp: 0
    swapoe: 0
    sfxsh: 0
    mpytr: 0
    mpyByte: 0
    idct8: 0
    idct4: 0
    unaligned: 0
  regions: {}
  settings:
    name: spu
    isa: spu
    clock: 3200
    localStore: 32768
    memory:
      size: 268435456
    issue:
      model: pipes
      rate: 1.4
    branch:
      penalty: 18
      hintDistance: 8
      hintLatency: 15
    dma:
      latency: 290
      bandwidth: 8
      queue: 16
    extensions:
      lds: false
      as2ve: false
      clip: false
      satPack: false
      asp: false
      swapoe: false
      sfxsh: false
      mpytr: false
      mpyByte: false
      idct8: false
      idct4: false
      unaligned: false
    latency:
      fixed: 2
      shift: 4
      byte: 4
      float: 6
      multiply: 7
      shuffle: 4
      load: 6
      channel: 6
      branch: 4
      lds: 7
      as2ve: 3
      clip: 4
      satPack: 2
      asp: 4
      swapoe: 4
      sfxsh: 5
      mpytr: 7
      mpyByte: 7
      idct8: 8
      idct4: 10
      unaligned: 7
pins: {}
inputs: {}
outputs: {}
image:
  version: 1
  content:
    machine_name: spu
    core:
      - isa=spu
      - localStore=32K
      - issue.model=pipes
      - issue.rate=1.4
      - branch.penalty=18
      - branch.hintDistance=8
      - branch.hintLatency=15
      - extensions.lds=false
      - extensions.as2ve=false
      - extensions.clip=false
      - extensions.satPack=false
      - extensions.asp=false
      - extensions.swapoe=false
      - extensions.sfxsh=false
      - extensions.mpytr=false
      - extensions.mpyByte=false
      - extensions.idct8=false
      - extensions.idct4=false
      - extensions.unaligned=false
      - latency.fixed=2
      - latency.shift=4
      - latency.byte=4
      - latency.float=6
      - latency.multiply=7
      - latency.shuffle=4
      - latency.load=6
      - latency.channel=6
      - latency.branch=4
      - latency.lds=7
      - latency.as2ve=3
      - latency.clip=4
      - latency.satPack=2
      - latency.asp=4
      - latency.swapoe=4
      - latency.sfxsh=5
      - latency.mpytr=7
      - latency.mpyByte=7
      - latency.idct8=8
      - latency.idct4=10
      - latency.unaligned=7
    big_endian: true
    memory_size: 40960
    entry: 8
    text:
      bytes:
        numbers: 0*8 51 0 1 0*3 33 0 64 128 0 3 64 128 6 4 66 8 0 5 65 0*2 6 96 200 0 6 64 128 64 7 64 128 0
          136 33 160 8 5 33 160 9 6 33 160 9 135 64 128 0 9 33 160 10 9 64 128 32 9 33 160 10 137 33
          160 11 8 64 128 1 9 33 160 11 137 1 160 12 9 18 127 250 140 52 0 2 138 24 2 129 131 116 0
          193 131 28 1 193 131 36 0 2 131 64 128 16 9 33 160 10 137 64 128 1 9 33 160 11 137 1 160
          12 9 28 255 194 4 33 127 244 132 20 31 193 131 53 0*3
    data:
      - address: 36864
        bytes:
          numbers: 0*3 5 0*3 6 0*3 7 0*3 8
    regions:
      stack_start: 4096
      statics_start: 36864
      statics_end: 40960
    host_calls:
      - wasi.proc_exit
    symbols:
      - name: (start)
        size: 16
      - name: main
        address: 16
        size: 132
      - name: buffer
        kind: Data
        address: 4096
        size: 128
      - name: far
        kind: Data
        address: 36864
        size: 128
    lines:
      files:
        - main.s
      address:
        numbers: 16 20 24 28 32 36 40 44 48 52 56 60 64 68 72 76 80 84 88 92 96 100 104 108 112 116 120 124
          128 132 136 140 144
      slot:
        numbers: 1*7 2*3 1 2 1 2*2 1 2*4 1*3 2 1 2 1 2*2 1 2 1 2
      file:
        numbers: 0*33
      line:
        numbers: 2*7 3*5 4*2 5*4 6 7*5 8*5 9 10 11*2
checkpoint:
  version: 1
  content:
    machine_name: spu
    machine_settings:
      - isa=spu
      - clock=3200
      - localStore=32K
      - memory.size=256M
      - issue.model=pipes
      - issue.rate=1.4
      - branch.penalty=18
      - branch.hintDistance=8
      - branch.hintLatency=15
      - dma.latency=290
      - dma.bandwidth=8
      - dma.queue=16
      - extensions.lds=false
      - extensions.as2ve=false
      - extensions.clip=false
      - extensions.satPack=false
      - extensions.asp=false
      - extensions.swapoe=false
      - extensions.sfxsh=false
      - extensions.mpytr=false
      - extensions.mpyByte=false
      - extensions.idct8=false
      - extensions.idct4=false
      - extensions.unaligned=false
      - latency.fixed=2
      - latency.shift=4
      - latency.byte=4
      - latency.float=6
      - latency.multiply=7
      - latency.shuffle=4
      - latency.load=6
      - latency.channel=6
      - latency.branch=4
      - latency.lds=7
      - latency.as2ve=3
      - latency.clip=4
      - latency.satPack=2
      - latency.asp=4
      - latency.swapoe=4
      - latency.sfxsh=5
      - latency.mpytr=7
      - latency.mpyByte=7
      - latency.idct8=8
      - latency.idct4=10
      - latency.unaligned=7
    sections:
      - name: cells
        values:
          doubles: 0*3 12 0*3 32736 0*4 41989 38101 34213 30325 8*4 4096*4 36864*4 128*4 1*4 0*3 1 6997 6349
            5701 5053 0*468 44*4 4096*4 0*4 36864*4 128*4 0*4 1*4 -2147483646*3 0
      - name: commands
        values:
          doubles: "2963"
      - name: core
        values:
          doubles: 132 3253 0
      - name: counts
        values:
          doubles: 95 18 0 3015 0 1 5*3 1 10 1280 126 46 0*3 5 0 10 55 10 0*12
      - name: moves
        values:
          doubles: ""
      - name: pipeline
        values:
          doubles: 0 136 0 -1 9 5
    pages:
      - address: 4096
        bytes:
          numbers: 0*2 118 117 0*2 133 165 0*2 148 213 0*2 164 5 0*4080
      - address: 36864
        bytes:
          numbers: 0*2 118 117 0*2 133 165 0*2 148 213 0*2 164 5 0*4080
    host:
      args:
        - program
      environment: []
      folder: /moved
      directories: []
      descriptors:
        - kind: stdin
          path: ""
          readable: true
        - number: 1
          kind: stdout
          path: ""
          writable: true
        - number: 2
          kind: stderr
          path: ""
          writable: true
        - number: 3
          kind: root
          path: ""
          readable: true
      random: 1
    counter_names: []
    regions: []
    connections: []
