statistics:
  machine: tm3270
  status: exited
  exitCode: 30
  simulatedSeconds: 0.000012037777777777777
  cycles: 5417
  instructions: 4692
  operations: 3520
  stalls:
    icacheMiss: 216
    fetchChunk: 385
    dcacheReadMiss: 92
    dcacheWriteMiss: 2
    prefetchWait: 30
    copyBack: 0
    bankConflict: 0
    writeBufferFull: 0
    storeToLoad: 0
    cacheControl: 0
    mmio: 0
  events:
    loads: 385
    stores: 387
    icacheMisses: 4
    dcacheReadMisses: 2
    dcacheMerges: 0
    dcacheWriteMisses: 1
    copyBacks: 0
    prefetches: 16
    latePrefetches: 15
    memoryReads: 22
    rowMisses: 5
  units:
    const: 30
    alu: 1942
    shifter: 384
    branch: 392
    dspalu: 0
    mul: 0
    falu: 0
    fmul: 0
    fcomp: 0
    ftough: 0
    load: 385
    store: 387
    cache: 0
    loadFrac: 0
    superAlu: 0
    superDspalu: 0
    superMul: 0
    superCabac: 0
    superLoad: 0
    own: 0
    superOwn: 0
  regions:
    log.txt:
      visits: 1
      cycles: 5196
      instructions: 4659
      operations: 3490
      stalls:
        icacheMiss: 78
        fetchChunk: 383
        dcacheReadMiss: 46
        dcacheWriteMiss: 0
        prefetchWait: 30
        copyBack: 0
        bankConflict: 0
        writeBufferFull: 0
        storeToLoad: 0
        cacheControl: 0
        mmio: 0
      events:
        loads: 384
        stores: 384
        icacheMisses: 1
        dcacheReadMisses: 1
        dcacheMerges: 0
        dcacheWriteMisses: 0
        copyBacks: 0
        prefetches: 15
        latePrefetches: 15
        memoryReads: 17
        rowMisses: 2
      units:
        const: 15
        alu: 1933
        shifter: 384
        branch: 390
        dspalu: 0
        mul: 0
        falu: 0
        fmul: 0
        fcomp: 0
        ftough: 0
        load: 384
        store: 384
        cache: 0
        loadFrac: 0
        superAlu: 0
        superDspalu: 0
        superMul: 0
        superCabac: 0
        superLoad: 0
        own: 0
        superOwn: 0
  estimates:
    milliwatts: 161.70107070334134
    millijoules: 0.0019465215555555557
    squareMillimetres: 4.438320800118099
  settings:
    name: tm3270
    isa: tm3270
    clock: 450
    voltage: 1.2
    writeBacks: 5
    unalignedAccess: true
    units:
      const:
        slots:
          - 1
          - 2
          - 3
          - 4
          - 5
        latency: 1
        recovery: 1
      alu:
        slots:
          - 1
          - 2
          - 3
          - 4
          - 5
        latency: 1
        recovery: 1
      shifter:
        slots:
          - 1
          - 2
          - 3
          - 4
          - 5
        latency: 1
        recovery: 1
      branch:
        slots:
          - 2
          - 4
        latency: 5
        recovery: 1
      dspalu:
        slots:
          - 1
          - 3
          - 4
        latency: 2
        recovery: 1
      mul:
        slots:
          - 2
          - 3
        latency: 4
        recovery: 1
      falu:
        slots:
          - 1
          - 4
        latency: 4
        recovery: 1
      fmul:
        slots:
          - 2
          - 3
        latency: 4
        recovery: 1
      fcomp:
        slots:
          - 2
          - 3
        latency: 2
        recovery: 1
      ftough:
        slots:
          - 2
        latency: 17
        recovery: 16
      load:
        slots:
          - 5
        latency: 4
        recovery: 1
      store:
        slots:
          - 4
          - 5
        latency: 1
        recovery: 1
      cache:
        slots:
          - 5
        latency: 4
        recovery: 1
      loadFrac:
        slots:
          - 5
        latency: 6
        recovery: 1
      superAlu:
        slots:
          - 1
          - 3
        latency: 1
        recovery: 1
      superDspalu:
        slots:
          - 1
          - 3
        latency: 2
        recovery: 1
      superMul:
        slots:
          - 2
        latency: 4
        recovery: 1
      superCabac:
        slots:
          - 2
        latency: 4
        recovery: 1
      superLoad:
        slots:
          - 4
        latency: 4
        recovery: 1
    operations: none
    rfu:
      designs: none
      contexts: 4
      cells: 4992
      rams: 12
      bits: 1337000
      setLatency: 240
      activateLatency: 100
    icache:
      size: 4096
      ways: 8
      line: 128
      replacement: lru
      chunkStall: true
    dcache:
      size: 4096
      ways: 4
      line: 128
      replacement: lru
      writeMiss: allocate
      writeBuffer: 6
      prefetch: true
      prefetchQueue: 6
      bankConflicts: false
    memory:
      clock: 200
      doubleRate: true
      width: 32
      cas: 3
      delay: 0
      size: 4194304
      banks: 4
      row: 4096
      activate: 0
      precharge: 0
      overhead: 3
    mediaUnits: false
pins: {}
inputs: {}
outputs:
  log.txt: 108 111 103 46 116 120 116 108 111 103 46 116 120 116
image:
  version: 1
  content:
    machine_name: tm3270
    core:
      - isa=tm3270
      - writeBacks=5
      - unalignedAccess=true
      - operations=none
      - rfu.designs=none
      - rfu.contexts=4
      - rfu.cells=4992
      - rfu.rams=12
      - rfu.bits=1337000
      - rfu.setLatency=240
      - rfu.activateLatency=100
      - units.const.slots=1,2,3,4,5
      - units.const.latency=1
      - units.const.recovery=1
      - units.alu.slots=1,2,3,4,5
      - units.alu.latency=1
      - units.alu.recovery=1
      - units.shifter.slots=1,2,3,4,5
      - units.shifter.latency=1
      - units.shifter.recovery=1
      - units.branch.slots=2,4
      - units.branch.latency=5
      - units.branch.recovery=1
      - units.dspalu.slots=1,3,4
      - units.dspalu.latency=2
      - units.dspalu.recovery=1
      - units.mul.slots=2,3
      - units.mul.latency=4
      - units.mul.recovery=1
      - units.falu.slots=1,4
      - units.falu.latency=4
      - units.falu.recovery=1
      - units.fmul.slots=2,3
      - units.fmul.latency=4
      - units.fmul.recovery=1
      - units.fcomp.slots=2,3
      - units.fcomp.latency=2
      - units.fcomp.recovery=1
      - units.ftough.slots=2
      - units.ftough.latency=17
      - units.ftough.recovery=16
      - units.load.slots=5
      - units.load.latency=4
      - units.load.recovery=1
      - units.store.slots=4,5
      - units.store.latency=1
      - units.store.recovery=1
      - units.cache.slots=5
      - units.cache.latency=4
      - units.cache.recovery=1
      - units.loadFrac.slots=5
      - units.loadFrac.latency=6
      - units.loadFrac.recovery=1
      - units.superAlu.slots=1,3
      - units.superAlu.latency=1
      - units.superAlu.recovery=1
      - units.superDspalu.slots=1,3
      - units.superDspalu.latency=2
      - units.superDspalu.recovery=1
      - units.superMul.slots=2
      - units.superMul.latency=4
      - units.superMul.recovery=1
      - units.superCabac.slots=2
      - units.superCabac.latency=4
      - units.superCabac.recovery=1
      - units.superLoad.slots=4
      - units.superLoad.latency=4
      - units.superLoad.recovery=1
    memory_size: 2293760
    entry: 65536
    text:
      address: 65536
      bytes:
        numbers: 251 63 128 150 128 0 64 224 0 64 224 240 0 64 224 0 64 224 128 0 87 1 87 1 87 1 87 1 255 3
          128 100 128 32 0 255 3 255 3 255 3 255 3 170 2 170 254 0 64 192 0 64 224 0 64 224 240 0 64
          224 0 64 224 117 1 87 1 87 1 87 1 87 1 63 7 4 96 0*2 161 2 16 196 2 240 0 64 224 0 64 224
          97 9 128 0 132 0 87 1 87 1 63 195 1 2 225 63 195 10 66 225 170 195 11 130 226 253 7 128 65
          1 0 128 1 16 198 1 0 128 3 2 128 0 128 0 132 0 128 0 255 192 128 0 192 245 255 3 11 192
          231 255 3 255 3 255 3 168 3 253 83 128 79 129 16 128 1 128 192 1 64 16 4 2 132 0 128 0 132
          0 254 195 0 1 192 245 253 67 16 70 1 132 0 250 195 128 1 192 245 170 2 0 3 5 224 156 7 128
          0 128 0 170 78 0 64 5 0 160 5 0 64 224 240 0 64 224 0 64 224 132 0 128 0 87 1 87 1 87 1
          253 3 150 64 0 150 64 0 21 80 160 192 0 64 224 21 64 224 104 47 97 45 96 43 87 1 120 49
          255 3 158 130 71 227 255 3 255 3 255 3 248 3 60 67 30 140 135 1 247 133 0*2 255 51 158 128
          167 158 10 254 255 3 255 3 255 3 244 3 251 3 148 192 5 148 0 5 225 255 3 1 233 133 0*2 255
          3 255 3 255 3 255 3 254 3 253 67 16 70 1 132 0 168 195 0 2 192 245 253 83 128 79 129 16
          128 1 128 192 1 64 16 4 2 132 0 128 0 132 0 254 195 0 1 192 245 252 3 128 127 1 128 0 247
          131 5 79 1 255 131 1 65 32 149 255 3 255 3 255 3 255 3 170 2
    data:
      - address: 2230272
        bytes:
          numbers: 12 8 34 0 7 0*7 108 111 103 46 116 120 116 0
    regions:
      stack_start: 1179648
      statics_start: 2228224
      statics_end: 2293760
    host_calls:
      - wasi.proc_exit
      - wasi.path_open
      - wasi.fd_write
      - pelsim.region_begin
      - pelsim.region_end
    symbols:
      - name: (start)
        address: 65536
        size: 73
      - name: main
        address: 65609
        size: 327
      - name: pass
        kind: Label
        address: 65746
      - name: word
        kind: Label
        address: 65774
      - name: table
        kind: Data
        address: 2228224
        size: 2048
      - name: vector
        kind: Data
        address: 2230272
        size: 8
      - name: answer
        kind: Data
        address: 2230280
        size: 4
      - name: name
        kind: Data
        address: 2230284
        size: 8
    lines:
      files:
        - main.s
      address:
        numbers: 65609*3 65637 65642 65647 65652*4 65675 65681 65694*4 65715 65721 65728 65734*2 65746*2
          65774*4 65802 65816*2 65826*2 65842*2 65851 65868 65875 65881*4 65902 65908 65915 65920
      slot:
        numbers: 1 2 3 4*3 1 2 3 4 1 5 1 2 3 4 1*4 2 1 2 1 2 3 5 1*2 2 1 4 1 2*2 1*3 2 3 4 1*3 2
      file:
        numbers: 0*45
      line:
        numbers: 2*3 3 4 5 6*4 7 8 13*4 14 15*2 17*2 18*2 19*4 20 25*2 26*2 31*2 32 38*2 39*4 40 41*3
checkpoint:
  version: 1
  content:
    machine_name: tm3270
    machine_settings:
      - isa=tm3270
      - clock=450
      - voltage=1.2
      - writeBacks=5
      - unalignedAccess=true
      - mediaUnits=false
      - icache.size=4K
      - icache.ways=8
      - icache.line=128
      - icache.replacement=lru
      - icache.chunkStall=true
      - dcache.size=4K
      - dcache.ways=4
      - dcache.line=128
      - dcache.replacement=lru
      - dcache.writeMiss=allocate
      - dcache.writeBuffer=6
      - dcache.prefetch=true
      - dcache.prefetchQueue=6
      - dcache.bankConflicts=false
      - memory.size=4M
      - memory.clock=200
      - memory.doubleRate=true
      - memory.width=32
      - memory.cas=3
      - memory.activate=0
      - memory.precharge=0
      - memory.banks=4
      - memory.row=4K
      - memory.overhead=3
      - memory.delay=0
      - operations=none
      - rfu.designs=none
      - rfu.contexts=4
      - rfu.cells=4992
      - rfu.rams=12
      - rfu.bits=1337000
      - rfu.setLatency=240
      - rfu.activateLatency=100
      - units.const.slots=1,2,3,4,5
      - units.const.latency=1
      - units.const.recovery=1
      - units.alu.slots=1,2,3,4,5
      - units.alu.latency=1
      - units.alu.recovery=1
      - units.shifter.slots=1,2,3,4,5
      - units.shifter.latency=1
      - units.shifter.recovery=1
      - units.branch.slots=2,4
      - units.branch.latency=5
      - units.branch.recovery=1
      - units.dspalu.slots=1,3,4
      - units.dspalu.latency=2
      - units.dspalu.recovery=1
      - units.mul.slots=2,3
      - units.mul.latency=4
      - units.mul.recovery=1
      - units.falu.slots=1,4
      - units.falu.latency=4
      - units.falu.recovery=1
      - units.fmul.slots=2,3
      - units.fmul.latency=4
      - units.fmul.recovery=1
      - units.fcomp.slots=2,3
      - units.fcomp.latency=2
      - units.fcomp.recovery=1
      - units.ftough.slots=2
      - units.ftough.latency=17
      - units.ftough.recovery=16
      - units.load.slots=5
      - units.load.latency=4
      - units.load.recovery=1
      - units.store.slots=4,5
      - units.store.latency=1
      - units.store.recovery=1
      - units.cache.slots=5
      - units.cache.latency=4
      - units.cache.recovery=1
      - units.loadFrac.slots=5
      - units.loadFrac.latency=6
      - units.loadFrac.recovery=1
      - units.superAlu.slots=1,3
      - units.superAlu.latency=1
      - units.superAlu.recovery=1
      - units.superDspalu.slots=1,3
      - units.superDspalu.latency=2
      - units.superDspalu.recovery=1
      - units.superMul.slots=2
      - units.superMul.latency=4
      - units.superMul.recovery=1
      - units.superCabac.slots=2
      - units.superCabac.latency=4
      - units.superCabac.recovery=1
      - units.superLoad.slots=4
      - units.superLoad.latency=4
      - units.superLoad.recovery=1
    sections:
      - name: cells
        values:
          doubles: 0 1 65581 0 2228144 2230284 2230272 1 2230280 0 66 2230280 0*8 4 2229472 25 1 1347316498
            0*5 -740782999 4 0*96 2560 65609*2 47 0*2
      - name: core
        values:
          doubles: 65826 828 0*2
      - name: dcache
        values:
          doubles: 2230272 154 0 2228224 2045 1 2229248 2461 1 -1*2 0 2230400 154 20 2228352 2097 1 2229376
            2493 1 -1*2 0 2228480 2149 1 2229504 1725 1 -1*2 0 -1*2 0 2228608 2201 1 2229632 1777 1
            -1*2 0 -1*2 0 2228736 2253 1 2229760 1829 1 -1*2 0 -1*2 0 2228864 2305 1 2229888 1881 1
            -1*2 0 -1*2 0 2228992 2357 1 2230016 1933 1 -1*2 0 -1*2 0 2228096 59 5 2229120 2409 1
            2230144 1985 1 -1*2 0
      - name: devices
        values:
          doubles: 0*7
      - name: events
        values:
          doubles: 168 169 3 2 0 1 0 16 15 21 4
      - name: icache
        values:
          doubles: 65536 54 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 65664 2493 0 -1*2 0 -1*2 0 -1*2
            0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 65792 2493 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0
      - name: interrupts
        values:
          doubles: 0*577
      - name: jumps
        values:
          doubles: 5 65774 0
      - name: missingBytes
        values:
          doubles: 0*896 16843009*16 0*2 16843009*4 0 16843009*9 0*96
      - name: prefetch
        values:
          doubles: 0*10 4294967295 128 1099
      - name: sdram
        values:
          doubles: 1088 1034 1045 0 544 -1*3
      - name: stalls
        values:
          doubles: 170 167 92 2 30 0*6
      - name: time
        values:
          doubles: 2500 0*2
      - name: timers
        values:
          doubles: 0*16
      - name: underlyingBytes
        values:
          doubles: 0*1024
      - name: units
        values:
          doubles: 19 843 167 170 0*6 168 169 0*9
      - name: writeBuffer
        values:
          doubles: 0*4
      - name: writes
        values:
          doubles: ""
    pages:
      - address: 2224128
        bytes:
          numbers: 0*4032 1 0*3 66 0*19 8*2 34 0*37 228 25 147 32 0*28 228 232 165 20 0*28 226 40 47 245 0*28
            205 40 183*2 0*28 88 40 55 163 0*28 215 107 55 51 0*28 135 149 75 51 0*28 135 190 118 55
            0*28 135 38 113 247 0*28 136 38 68 4 0*28 194 35 4 171 0*28 4 117 3 131 0*28 78 56 227 2
            0*28 62 177 154 253 0*28 93 129 225 45 0*28 30 5 105 144 0*28 188 124 241 237 0*28 100
            95 0 15 0*28 49 167 218 208 0*28 146 233 228 11 0*28 25 185 179 101 0*28 3 234 11 188
            0*28 19 7 148 140 0*28 221 161 23 5 0*28 239 26 138 237 0*28 132 244 189 251 0*28 198
            105 231 190 0*28 253 217 201 188 0*28 209 96 255 236 0*28 210 57 112 30 0*28 178 42 139
            94 0*28 181 144 227 225 0*28 94 103 63 76 0*28 106 224 87 130 0*28 239 33 119 176 0*28
            69 82 215 193 0*28 110 83 93 11 0*28 9 81 28 188 0*28 18 107 78 80 0*28 146 31 14 76
            0*28 145 151 219 201 0*28 130 151 103 62 0*28 167 149 135 43 0*28 48 93 135 67 0*28 194
            171 128 195 0*28 226 43 182 194 0*28 226 233 219 170 0*28 223 233 74 222 0*28 139 233 18
            35 0*28 175 223 18 153 0*28 153 187 17 249 0*28 89 36 240 248 0*28 217 170 26 245 0*28
            216 74 25 134 0*28 172 74 167 27 0*28 78 69 167 132 0*28 113 159 166 140 0*28 175 158
            146 140 0*28 15 226 41 138 0*28 15 194 253 63 0*28 6 66 232 87 0*28 245 64 8 3 0*28 64
            32 8 33 0*28 92 56 4 33 0*28 12 8 34 0 7 0*3 7 0*3 108 111 103 46 116 120 116 0*2029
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
        - number: 4
          kind: file
          path: log.txt
          readable: true
          writable: true
          offset: 7
          size: 7
          content:
            numbers: 108 111 103 46 116 120 116
      random: 1
    counter_names:
      - cycles
      - instructions
      - operations
      - stalls.icacheMiss
      - stalls.fetchChunk
      - stalls.dcacheReadMiss
      - stalls.dcacheWriteMiss
      - stalls.prefetchWait
      - stalls.copyBack
      - stalls.bankConflict
      - stalls.writeBufferFull
      - stalls.storeToLoad
      - stalls.cacheControl
      - stalls.mmio
      - events.loads
      - events.stores
      - events.icacheMisses
      - events.dcacheReadMisses
      - events.dcacheMerges
      - events.dcacheWriteMisses
      - events.copyBacks
      - events.prefetches
      - events.latePrefetches
      - events.memoryReads
      - events.rowMisses
      - units.const
      - units.alu
      - units.shifter
      - units.branch
      - units.dspalu
      - units.mul
      - units.falu
      - units.fmul
      - units.fcomp
      - units.ftough
      - units.load
      - units.store
      - units.cache
      - units.loadFrac
      - units.superAlu
      - units.superDspalu
      - units.superMul
      - units.superCabac
      - units.superLoad
      - units.own
      - units.superOwn
    regions:
      - name: log.txt
        visits: 1
        depth: 1
        balance:
          numbers: -163 -22 -21 -92 -1 -46 -2 0*7 -1 -3 -2 -1 0 -1 0 -1 0 -4 -2 -11 -5 0 -1 0*6 -1 -3 0*9
    connections: []
