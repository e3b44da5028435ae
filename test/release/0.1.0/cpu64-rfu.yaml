statistics:
  machine: cpu64-rfu
  status: exited
  exitCode: 77
  simulatedSeconds: 0.000045345
  cycles: 9069
  instructions: 8618
  operations: 4649
  stalls:
    icacheMiss: 99
    fetchChunk: 0
    dcacheReadMiss: 352
    dcacheWriteMiss: 0
    prefetchWait: 0
    copyBack: 0
    bankConflict: 0
    writeBufferFull: 0
    storeToLoad: 0
    cacheControl: 0
    mmio: 0
  events:
    loads: 384
    stores: 384
    icacheMisses: 9
    dcacheReadMisses: 32
    dcacheMerges: 0
    dcacheWriteMisses: 0
    copyBacks: 0
    prefetches: 0
    latePrefetches: 0
    memoryReads: 41
    rowMisses: 5
  units:
    const: 17
    alu: 2318
    shifter: 384
    branch: 392
    dspalu: 384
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
    own: 1
    superOwn: 385
  regions: {}
  estimates:
    milliwatts: 72.98383014175272
    millijoules: 0.0033094517777777772
    squareMillimetres: 4.2836565965996245
  settings:
    name: cpu64-rfu
    isa: cpu64
    clock: 200
    voltage: 1.2
    writeBacks: 5
    unalignedAccess: false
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
          - 3
          - 4
        latency: 3
        recovery: 1
      dspalu:
        slots:
          - 1
          - 3
          - 5
        latency: 2
        recovery: 1
      mul:
        slots:
          - 2
          - 3
        latency: 3
        recovery: 1
      falu:
        slots:
          - 1
          - 4
        latency: 3
        recovery: 1
      fmul:
        slots:
          - 2
          - 3
        latency: 3
        recovery: 1
      fcomp:
        slots:
          - 2
          - 3
        latency: 1
        recovery: 1
      ftough:
        slots:
          - 2
        latency: 17
        recovery: 16
      load:
        slots:
          - 4
          - 5
        latency: 3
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
        latency: 3
        recovery: 1
      loadFrac:
        slots: []
        latency: 1
        recovery: 1
      superAlu:
        slots:
          - 1
          - 3
        latency: 1
        recovery: 1
      superDspalu:
        slots: []
        latency: 1
        recovery: 1
      superMul:
        slots: []
        latency: 1
        recovery: 1
      superCabac:
        slots: []
        latency: 1
        recovery: 1
      superLoad:
        slots: []
        latency: 1
        recovery: 1
    operations: none
    rfu:
      designs: vld2,iq4,idct,vld1
      contexts: 4
      cells: 4992
      rams: 12
      bits: 192
      setLatency: 3
      activateLatency: 100
    icache:
      size: 4096
      ways: 8
      line: 64
      replacement: hierarchical
      chunkStall: false
    dcache:
      size: 4096
      ways: 8
      line: 64
      replacement: hierarchical
      writeMiss: fetch
      writeBuffer: 0
      prefetch: false
      prefetchQueue: 2
      bankConflicts: false
    memory:
      clock: 200
      doubleRate: true
      width: 64
      cas: 3
      delay: 0
      size: 4194304
      banks: 4
      row: 4096
      activate: 0
      precharge: 0
      overhead: 4
    mediaUnits: false
pins: {}
inputs: {}
outputs: {}
image:
  version: 1
  content:
    machine_name: cpu64-rfu
    core:
      - isa=cpu64
      - writeBacks=5
      - unalignedAccess=false
      - operations=none
      - rfu.designs=vld2,iq4,idct,vld1
      - rfu.contexts=4
      - rfu.cells=4992
      - rfu.rams=12
      - rfu.bits=192
      - rfu.setLatency=3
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
      - units.branch.slots=2,3,4
      - units.branch.latency=3
      - units.branch.recovery=1
      - units.dspalu.slots=1,3,5
      - units.dspalu.latency=2
      - units.dspalu.recovery=1
      - units.mul.slots=2,3
      - units.mul.latency=3
      - units.mul.recovery=1
      - units.falu.slots=1,4
      - units.falu.latency=3
      - units.falu.recovery=1
      - units.fmul.slots=2,3
      - units.fmul.latency=3
      - units.fmul.recovery=1
      - units.fcomp.slots=2,3
      - units.fcomp.latency=1
      - units.fcomp.recovery=1
      - units.ftough.slots=2
      - units.ftough.latency=17
      - units.ftough.recovery=16
      - units.load.slots=4,5
      - units.load.latency=3
      - units.load.recovery=1
      - units.store.slots=4,5
      - units.store.latency=1
      - units.store.recovery=1
      - units.cache.slots=5
      - units.cache.latency=3
      - units.cache.recovery=1
      - units.loadFrac.slots=none
      - units.loadFrac.latency=1
      - units.loadFrac.recovery=1
      - units.superAlu.slots=1,3
      - units.superAlu.latency=1
      - units.superAlu.recovery=1
      - units.superDspalu.slots=none
      - units.superDspalu.latency=1
      - units.superDspalu.recovery=1
      - units.superMul.slots=none
      - units.superMul.latency=1
      - units.superMul.recovery=1
      - units.superCabac.slots=none
      - units.superCabac.latency=1
      - units.superCabac.recovery=1
      - units.superLoad.slots=none
      - units.superLoad.latency=1
      - units.superLoad.recovery=1
    memory_size: 2293760
    entry: 65536
    text:
      address: 65536
      bytes:
        numbers: 251 63 128 148 128 0 64 224 0 64 224 240 0 64 224 0 64 224 128 0 87 1 87 1 87 1 87 1 255 3
          128 98 128 32 0 255 3 255 3 170 2 170 254 0 64 192 0 64 224 0 64 224 240 0 64 224 0 64 224
          117 1 87 1 87 1 87 1 87 1 245 63 0 132 2 0 64 224 0 64 224 240 0 64 224 0 64 224 128 0 87
          1 87 1 87 1 87 1 255 211 10 192 34 0*3 213 247 255 3 255 3 255 3 253 3 255 195 0*2 67 245
          255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3
          255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3
          255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3
          255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3
          255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3
          255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3
          255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 255 3 250 3 170 2 0 3 5 224 156 7 128 0
          128 0 170 78 0 64 5 0 160 5 0 64 224 240 0 64 224 0 64 224 132 0 128 0 87 1 87 1 87 1 253
          3 150 64 0 150 64 0 21 80 160 192 0 64 224 21 64 224 104 47 97 45 96 43 87 1 120 49 246 3
          158 130 71 227 255 19 30 79 224 0 128 6 92 51 215 255 3 255 3 255 3 255 3 255 3 255 3 254
          3 255 67 25 77 96 89 55 255 3 252 3 255 67 158 141 135 255 3 255 3 255 3 248 3 60 67 30
          140 135 130 244 133 0*2 255 51 158 128 167 158 10 254 255 3 255 3 255 3 244 3 251 3 148
          192 5 148 0 5 225 255 3 130 230 133 0*2 255 3 255 3 255 3 255 3 254 3 252 3 128 127 1 128
          0 247 131 5 79 1 255 131 1 65 32 149 255 3 255 3 255 3 255 3 170 2
    data: []
    regions:
      stack_start: 1179648
      statics_start: 2228224
      statics_end: 2293760
    host_calls:
      - wasi.proc_exit
    symbols:
      - name: (start)
        address: 65536
        size: 69
      - name: main
        address: 65605
        size: 455
      - name: pass
        kind: Label
        address: 65869
      - name: word
        kind: Label
        address: 65897
      - name: table
        kind: Data
        address: 2228224
        size: 2048
    lines:
      files:
        - main.s
      address:
        numbers: 65605 65633 65651 65857*2 65869*2 65897*4 65925 65931 65956 65967 65980*2 65990*2 66006*2
          66015 66032 66039 66044
      slot:
        numbers: 1*4 2 1 2 1 2 3 5 1*5 2 1 4 1 2*2 1*2 2
      file:
        numbers: 0*25
      line:
        numbers: 2 3 8 110*2 111*2 112*4 113*2 120*2 125*2 126*2 131*2 132 138*3
checkpoint:
  version: 1
  content:
    machine_name: cpu64-rfu
    machine_settings:
      - isa=cpu64
      - clock=200
      - voltage=1.2
      - writeBacks=5
      - unalignedAccess=false
      - mediaUnits=false
      - icache.size=4K
      - icache.ways=8
      - icache.line=64
      - icache.replacement=hierarchical
      - icache.chunkStall=false
      - dcache.size=4K
      - dcache.ways=8
      - dcache.line=64
      - dcache.replacement=hierarchical
      - dcache.writeMiss=fetch
      - dcache.writeBuffer=0
      - dcache.prefetch=false
      - dcache.prefetchQueue=2
      - dcache.bankConflicts=false
      - memory.size=4M
      - memory.clock=200
      - memory.doubleRate=true
      - memory.width=64
      - memory.cas=3
      - memory.activate=0
      - memory.precharge=0
      - memory.banks=4
      - memory.row=4K
      - memory.overhead=4
      - memory.delay=0
      - operations=none
      - rfu.designs=vld2,iq4,idct,vld1
      - rfu.contexts=4
      - rfu.cells=4992
      - rfu.rams=12
      - rfu.bits=192
      - rfu.setLatency=3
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
      - units.branch.slots=2,3,4
      - units.branch.latency=3
      - units.branch.recovery=1
      - units.dspalu.slots=1,3,5
      - units.dspalu.latency=2
      - units.dspalu.recovery=1
      - units.mul.slots=2,3
      - units.mul.latency=3
      - units.mul.recovery=1
      - units.falu.slots=1,4
      - units.falu.latency=3
      - units.falu.recovery=1
      - units.fmul.slots=2,3
      - units.fmul.latency=3
      - units.fmul.recovery=1
      - units.fcomp.slots=2,3
      - units.fcomp.latency=1
      - units.fcomp.recovery=1
      - units.ftough.slots=2
      - units.ftough.latency=17
      - units.ftough.recovery=16
      - units.load.slots=4,5
      - units.load.latency=3
      - units.load.recovery=1
      - units.store.slots=4,5
      - units.store.latency=1
      - units.store.recovery=1
      - units.cache.slots=5
      - units.cache.latency=3
      - units.cache.recovery=1
      - units.loadFrac.slots=none
      - units.loadFrac.latency=1
      - units.loadFrac.recovery=1
      - units.superAlu.slots=1,3
      - units.superAlu.latency=1
      - units.superAlu.recovery=1
      - units.superDspalu.slots=none
      - units.superDspalu.latency=1
      - units.superDspalu.recovery=1
      - units.superMul.slots=none
      - units.superMul.latency=1
      - units.superMul.recovery=1
      - units.superCabac.slots=none
      - units.superCabac.latency=1
      - units.superCabac.recovery=1
      - units.superLoad.slots=none
      - units.superLoad.latency=1
      - units.superLoad.recovery=1
    sections:
      - name: cells
        values:
          doubles: 0 1 65577 0 2228208 0*5 8 0*9 4 2229120 36 1 -95886596 0 327681 196609 0*2 -1653665034 0*97
            2560 65605*2 12 0*252 1 8 0 1 8 0*635
      - name: core
        values:
          doubles: 65998 1023 0*2
      - name: dcache
        values:
          doubles: 2228224 3427 5 2228736 3779 5 2229248 2715 5 2229760 3067 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228288 3471 5 2228800 3823 5 2229312 2759 5 2229824 3111 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228352 3515 5 2228864 3867 5 2229376 2803 5 2229888 3155 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228416 3559 5 2228928 3911 5 2229440 2847 5 2229952 3199 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228480 3603 5 2228992 3955 5 2229504 2891 5 2230016 3243 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228544 3647 5 2229056 3999 5 2229568 2935 5 2230080 3287 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228608 3691 5 2229120 2627 5 2229632 2979 5 2230144 3331 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228672 3735 5 2229184 2671 5 2229696 3023 5 2230208 3375 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
      - name: devices
        values:
          doubles: 0*7
      - name: events
        values:
          doubles: 156*2 8 32 0*5 40 4
      - name: icache
        values:
          doubles: 65536 11 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 65600 27 0 -1*2 0 -1*2 0 -1*2 0
            -1*2 0 -1*2 0 -1*2 0 -1*2 0 65664 48 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            65728 91 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 65792 134 0 -1*2 0 -1*2 0
            -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 65856 3980 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2
            0 -1*2 0 65920 3980 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 65984 3998 0 -1*2
            0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0
      - name: interrupts
        values:
          doubles: 0*577
      - name: jumps
        values:
          doubles: 2 65897 0
      - name: missingBytes
        values:
          doubles: 0*1024
      - name: prefetch
        values:
          doubles: 0*10 4294967295 64 0
      - name: sdram
        values:
          doubles: 1914 1859 1907 0 544 -1*3
      - name: stalls
        values:
          doubles: 88 0 352 0*8
      - name: time
        values:
          doubles: 4000 0*2
      - name: timers
        values:
          doubles: 0*16
      - name: underlyingBytes
        values:
          doubles: 0*1024
      - name: units
        values:
          doubles: 10 940 156 159 156 0*5 156*2 0*7 1 157
      - name: writeBuffer
        values:
          doubles: 0*4
      - name: writes
        values:
          doubles: ""
    pages:
      - address: 2228224
        bytes:
          numbers: 251 244 30 95 0*28 72 49 224 171 0*28 48 233 94 160 0*28 223 45 111 38 0*28 59 186 80 30
            0*28 240 40 34 40 0*28 29 156 238 229 0*28 127 76 86 7 0*28 46 213 108 180 0*28 101 100
            50 246 0*28 116 109 17 106 0*28 150 22 54 223 0*28 181 114 3 32 0*28 226 158 96 190 0*28
            245 250 241 65 0*28 31 131 47 199 0*28 39 130 104 184 0*28 203 106 240 117 0*28 33 135
            72 0*29 81 121 14 38 0*28 132 33 103 31 0*28 73 188 247 231 0*28 136 113 103 239 0*28 63
            160 131 181 0*28 234 20 89 161 0*28 112 199 146 29 0*28 126 25*2 197 0*28 245 18 111 157
            0*28 22 83 178 29 0*28 175 205 142 56 0*28 154 15 142 218 0*28 198 37 211 87 0*28 76 2
            49 188 0*28 18 118 208 63 0*28 178 77 156 32 0*28 186 31 193 212 0*28 84 34 183 190 0*28
            254 165 112 41 0*28 193 40 39 111 0*28 215 51 185 6 0*28 70 236 47 17 0*28 172 177 82
            231 0*28 22 79 161 20 0*28 41 14 52 221 0*28 70 46 109 199 0*28 94 230 184 10 0*28 166
            120 38 249 0*28 182 173 43 230 0*28 198 205 142 224 0*28 65 146 162 116 0*28 252 112 19
            237 0*28 138 53 58 186 0*28 28 107 208 192 0*28 90 152 75 187 0*28 206 159 96 17 0*28
            168 132 76 25 0*28 2 238 72 208 0*28 112 220 206 223 0*28 23 13 165 207 0*28 181 126 119
            173 0*28 111 74 211 73 0*28 94 193 93 150 0*28 159 150 236 73 0*28 187 41 71 132 0*2076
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
