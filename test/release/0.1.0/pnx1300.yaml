statistics:
  machine: pnx1300
  status: exited
  exitCode: 13
  simulatedSeconds: 0.00006162237762237762
  cycles: 8812
  instructions: 7825
  operations: 7031
  stalls:
    icacheMiss: 232
    fetchChunk: 0
    dcacheReadMiss: 721
    dcacheWriteMiss: 0
    prefetchWait: 0
    copyBack: 0
    bankConflict: 0
    writeBufferFull: 0
    storeToLoad: 0
    cacheControl: 0
    mmio: 34
  events:
    loads: 768
    stores: 785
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
    const: 62
    alu: 3866
    shifter: 768
    branch: 782
    dspalu: 0
    mul: 0
    falu: 0
    fmul: 0
    fcomp: 0
    ftough: 0
    load: 768
    store: 785
    cache: 0
    loadFrac: 0
    superAlu: 0
    superDspalu: 0
    superMul: 0
    superCabac: 0
    superLoad: 0
    own: 0
    superOwn: 0
  chip:
    interrupts: {}
    units:
      videoIn:
        bursts: 10
        longestWait: 39
        buffers: 1
        missedDeadlines: 0
        bandwidthErrors: 0
      videoOut:
        bursts: 12
        longestWait: 36
        buffers: 1
        missedDeadlines: 0
        bandwidthErrors: 0
      audioIn:
        bursts: 3
        longestWait: 35
        buffers: 0
        missedDeadlines: 0
        bandwidthErrors: 0
      audioOut:
        bursts: 4
        longestWait: 22
        buffers: 0
        missedDeadlines: 0
        bandwidthErrors: 0
  regions: {}
  estimates:
    milliwatts: 55.258061153981934
    millijoules: 0.0034051331111111106
    squareMillimetres: 4.022437084404503
  settings:
    name: pnx1300
    isa: tm1300
    clock: 143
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
        slots: []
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
      bankConflicts: true
    memory:
      clock: 143
      doubleRate: false
      width: 32
      cas: 3
      delay: 0
      size: 4194304
      banks: 4
      row: 4096
      activate: 0
      precharge: 0
      overhead: 3
    mediaUnits: true
pins:
  videoIn: in.y4m
  videoOut: out.raw
  audioIn: in.wav
  audioOut: out.wav
inputs:
  in.y4m: 89 85 86 52 77 80 69 71 50 32 87 49 54 32 72 49 54 32 70 51 48*4 58 49 10 70 82 65 77 69 10
    0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34
    35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66
    67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84 85 86 87 88 89 90 91 92 93 94 95 96 97 98
    99 100 101 102 103 104 105 106 107 108 109 110 111 112 113 114 115 116 117 118 119 120 121 122
    123 124 125 126 127 128 129 130 131 132 133 134 135 136 137 138 139 140 141 142 143 144 145 146
    147 148 149 150 151 152 153 154 155 156 157 158 159 160 161 162 163 164 165 166 167 168 169 170
    171 172 173 174 175 176 177 178 179 180 181 182 183 184 185 186 187 188 189 190 191 192 193 194
    195 196 197 198 199 200 201 202 203 204 205 206 207 208 209 210 211 212 213 214 215 216 217 218
    219 220 221 222 223 224 225 226 227 228 229 230 231 232 233 234 235 236 237 238 239 240 241 242
    243 244 245 246 247 248 249 250 251 252 253 254 255 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17
    18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49
    50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81
    82 83 84 85 86 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 109
    110 111 112 113 114 115 116 117 118 119 120 121 122 123 124 125 126 127 70 82 65 77 69 10 0 1 2
    3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36
    37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68
    69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84 85 86 87 88 89 90 91 92 93 94 95 96 97 98 99 100
    101 102 103 104 105 106 107 108 109 110 111 112 113 114 115 116 117 118 119 120 121 122 123 124
    125 126 127 128 129 130 131 132 133 134 135 136 137 138 139 140 141 142 143 144 145 146 147 148
    149 150 151 152 153 154 155 156 157 158 159 160 161 162 163 164 165 166 167 168 169 170 171 172
    173 174 175 176 177 178 179 180 181 182 183 184 185 186 187 188 189 190 191 192 193 194 195 196
    197 198 199 200 201 202 203 204 205 206 207 208 209 210 211 212 213 214 215 216 217 218 219 220
    221 222 223 224 225 226 227 228 229 230 231 232 233 234 235 236 237 238 239 240 241 242 243 244
    245 246 247 248 249 250 251 252 253 254 255 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20
    21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52
    53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84
    85 86 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 109 110 111 112
    113 114 115 116 117 118 119 120 121 122 123 124 125 126 127
  in.wav: 82 73 70*2 36 2 0*2 87 65 86 69 102 109 116 32 16 0*3 1 0 2 0 64 66 15 0*2 9 61 0 4 0 16 0
    100 97 116 97 0 2 0*3 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28
    29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60
    61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84 85 86 87 88 89 90 91 92
    93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 109 110 111 112 113 114 115 116 117 118
    119 120 121 122 123 124 125 126 127 128 129 130 131 132 133 134 135 136 137 138 139 140 141 142
    143 144 145 146 147 148 149 150 151 152 153 154 155 156 157 158 159 160 161 162 163 164 165 166
    167 168 169 170 171 172 173 174 175 176 177 178 179 180 181 182 183 184 185 186 187 188 189 190
    191 192 193 194 195 196 197 198 199 200 201 202 203 204 205 206 207 208 209 210 211 212 213 214
    215 216 217 218 219 220 221 222 223 224 225 226 227 228 229 230 231 232 233 234 235 236 237 238
    239 240 241 242 243 244 245 246 247 248 249 250 251 252 253 254 255 0 1 2 3 4 5 6 7 8 9 10 11 12
    13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44
    45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76
    77 78 79 80 81 82 83 84 85 86 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106
    107 108 109 110 111 112 113 114 115 116 117 118 119 120 121 122 123 124 125 126 127 128 129 130
    131 132 133 134 135 136 137 138 139 140 141 142 143 144 145 146 147 148 149 150 151 152 153 154
    155 156 157 158 159 160 161 162 163 164 165 166 167 168 169 170 171 172 173 174 175 176 177 178
    179 180 181 182 183 184 185 186 187 188 189 190 191 192 193 194 195 196 197 198 199 200 201 202
    203 204 205 206 207 208 209 210 211 212 213 214 215 216 217 218 219 220 221 222 223 224 225 226
    227 228 229 230 231 232 233 234 235 236 237 238 239 240 241 242 243 244 245 246 247 248 249 250
    251 252 253 254 255
outputs:
  out.raw: 0*64 32 132 28 24 0*28 35 132 144 3 0*28 14 3 168 210 0*28 17 100 243 18 0*28 156 121 48
    187 0*28 104 212 208 248 0*28 20 143 193 185 0*28 92 62 37 21 0*28 21 103 212 34 0*28 79 191 76
    241 0*28 98 110*2 109 0*28 210 231 59 56 0*28 163 182 164 39 0*28 33 123 22 226 0*28 133 231 97
    99 0*28 138 1 248 233 0*28 59 163 47 14 0*28 79 132 84 133 0*28 233 111 103 134 0*28 29 78 59 13
    0*28 210 109 204 8 0*28 53 241 243 25 0*28
  out.wav: 82 73 70*2 36 1 0*2 87 65 86 69 102 109 116 32 16 0*3 1 0 2 0 64 66 15 0*2 9 61 0 4 0 16 0
    100 97 116 97 0 1 0*66 129 60 64 203 0*28 222 185 112 3 0*28 145 75 32 60 0*28 72 207 162 116
    0*28 5 128 53 218 0*28 13 127 148 138 0*28
image:
  version: 1
  content:
    machine_name: pnx1300
    core:
      - isa=tm1300
      - writeBacks=5
      - unalignedAccess=false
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
      - units.shifter.slots=1,2
      - units.shifter.latency=1
      - units.shifter.recovery=1
      - units.branch.slots=2,3,4
      - units.branch.latency=3
      - units.branch.recovery=1
      - units.dspalu.slots=1,3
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
      - units.fcomp.slots=3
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
      - units.superAlu.slots=none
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
          117 1 87 1 87 1 87 1 87 1 63 31 40 138 2 0 192 2 0 64 224 240 0 64 224 0 64 224 158 239
          132 0 87 1 87 1 87 1 250 195 11 5 224 63 19 40 140 2 4 192 2 158 239 132 0 250 195 11 5
          224 63 3 40 142 2 4 192 2 158 239 128 0 250 195 11 5 224 63 3 40 130 2 0 192 2 158 239 128
          64 250 195 11 5 224 63 51 48 132 2 33 204 98 158 239 139 130 250 195 11 5 224 63 19 48 148
          2 0 192 2 158 239 132 0 250 195 11 5 224 63 19 48 150 2 4 192 2 158 239 132 0 250 195 11 5
          224 63 3 48 152 2 4 192 2 158 239 128 0 250 195 11 5 224 63 3 48 130 2 0 192 2 158 239 128
          64 250 195 11 5 224 63 19 56 138 2 8 192 2 158 239 132 0 250 195 11 5 224 63 19 56 140 2
          10 192 2 158 239 132 0 250 195 11 5 224 63 3 56 142 2 0 224 2 158 239 128 0 250 195 11 5
          224 63 3 56 130 2 0 192 2 158 239 128 112 250 195 11 5 224 63 19 64 138 2 8 192 2 158 239
          132 0 250 195 11 5 224 63 19 64 140 2 10 192 2 158 239 132 0 250 195 11 5 224 63 3 64 142
          2 0 224 2 158 239 128 0 250 195 11 5 224 63 3 64 130 2 0 192 2 158 239 128 112 250 195 11
          5 224 170 2 0 6 5 224 156 7 128 0 128 0 170 78 0 64 5 0 160 5 0 64 224 240 0 64 224 0 64
          224 132 0 128 0 87 1 87 1 87 1 253 3 150 64 0 150 64 0 21 80 160 192 0 64 224 21 64 224
          104 47 97 45 96 43 87 1 120 49 255 3 158 130 71 227 255 3 255 3 255 3 248 3 60 67 30 140
          135 3 207 133 0*2 255 51 158 128 167 158 10 254 255 3 255 3 255 3 244 3 251 3 148 192 5
          148 0 5 225 255 3*2 193 133 0*2 255 3 255 3 255 3 255 3 254 3 252 3 128 127 1 128 0 247
          131 5 79 1 255 131 1 65 32 149 255 3 255 3 255 3 255 3 170 2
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
        size: 467
      - name: pass
        kind: Label
        address: 65922
      - name: word
        kind: Label
        address: 65950
      - name: table
        kind: Data
        address: 2228224
        size: 2048
    lines:
      files:
        - main.s
      address:
        numbers: 65605*2 65633 65638*2 65650 65655*2 65667 65672*2 65684 65689*2 65701 65706*2 65718 65723*2
          65735 65740*2 65752 65757*2 65769 65774*2 65786 65791*2 65803 65808*2 65820 65825*2 65837
          65842*2 65854 65859*2 65871 65876*2 65888 65893*2 65905 65910*2 65922*2 65950*4 65978
          65992*2 66002*2 66018*2 66027 66044 66051 66056
      slot:
        numbers: 1 2 4 1 2 4 1 2 4 1 2 4 1 2 4 1 2 4 1 2 4 1 2 4 1 2 4 1 2 4 1 2 4 1 2 4 1 2 4 1 2 4 1 2 4 1
          2 4 1 2 4 1 2 1 2 1 2 3 5 1*2 2 1 4 1 2*2 1*2 2
      file:
        numbers: 0*70
      line:
        numbers: 2*3 3*3 4*3 5*3 6*3 7*3 8*3 9*3 10*3 11*3 12*3 13*3 14*3 15*3 16*3 17*3 18*3 20*2 21*2 22*4
          23 28*2 29*2 34*2 35 41*3
checkpoint:
  version: 1
  content:
    machine_name: pnx1300
    machine_settings:
      - isa=tm1300
      - clock=143
      - voltage=1.2
      - writeBacks=5
      - unalignedAccess=false
      - mediaUnits=true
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
      - dcache.bankConflicts=true
      - memory.size=4M
      - memory.clock=143
      - memory.doubleRate=false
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
      - units.shifter.slots=1,2
      - units.shifter.latency=1
      - units.shifter.recovery=1
      - units.branch.slots=2,3,4
      - units.branch.latency=3
      - units.branch.recovery=1
      - units.dspalu.slots=1,3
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
      - units.fcomp.slots=3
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
      - units.superAlu.slots=none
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
          doubles: 0 1 65577 0 2228208 0*5 -269475836 1879048192 0*8 6 2228576 53 1 1979654286 0*5 1794896012
            0*97 2560 65605*2 23 0*2
      - name: core
        values:
          doubles: 65992 1016 0*2
      - name: dcache
        values:
          doubles: 2228224 4911 5 2228736 4423 5 2229248 4583 5 2229760 4743 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228288 4931 5 2228800 4443 5 2229312 4603 5 2229824 4763 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228352 4951 5 2228864 4463 5 2229376 4623 5 2229888 4783 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228416 4971 5 2228928 4483 5 2229440 4643 5 2229952 4803 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228480 4991 5 2228992 4503 5 2229504 4663 5 2230016 4823 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228544 4994 5 2229056 4523 5 2229568 4683 5 2230080 4843 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228608 4383 5 2229120 4543 5 2229632 4703 5 2230144 4863 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            2228672 4403 5 2229184 4563 5 2229696 4723 5 2230208 4883 5 -1*2 0 -1*2 0 -1*2 0 -1*2 0
      - name: devices
        values:
          doubles: 0*7
      - name: events
        values:
          doubles: 395 411 8 32 0*5 40 4
      - name: icache
        values:
          doubles: 65536 22 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 65600 49 0 -1*2 0 -1*2 0 -1*2 0
            -1*2 0 -1*2 0 -1*2 0 -1*2 0 65664 79 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            65728 117 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 65792 170 0 -1*2 0 -1*2 0
            -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 65856 205 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0
            -1*2 0 65920 4994 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 65984 4996 0 -1*2 0
            -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0 -1*2 0
      - name: interrupts
        values:
          doubles: 0*577
      - name: jumps
        values:
          doubles: ""
      - name: media.audioIn.active
        values:
          doubles: "1"
      - name: media.audioIn.address
        values:
          doubles: "2229248"
      - name: media.audioIn.bandwidthErrors
        values:
          doubles: "0"
      - name: media.audioIn.buffers
        values:
          doubles: "0"
      - name: media.audioIn.bursts
        values:
          doubles: "0"
      - name: media.audioIn.clock.origin
        values:
          doubles: "181"
      - name: media.audioIn.clock.period
        values:
          doubles: "143"
      - name: media.audioIn.flags
        values:
          doubles: "0"
      - name: media.audioIn.format
        values:
          doubles: "1879048192"
      - name: media.audioIn.isHalted
        values:
          doubles: "0"
      - name: media.audioIn.isLooped
        values:
          doubles: "0"
      - name: media.audioIn.itemBytes
        values:
          doubles: "4"
      - name: media.audioIn.itemsLeft
        values:
          doubles: "64"
      - name: media.audioIn.longestWait
        values:
          doubles: "0"
      - name: media.audioIn.missedDeadlines
        values:
          doubles: "0"
      - name: media.audioIn.position
        values:
          doubles: "0"
      - name: media.audioIn.registers
        values:
          doubles: 0 1879048192 0*3 2229248 2229504 64 0*24
      - name: media.audioOut.active
        values:
          doubles: "1"
      - name: media.audioOut.address
        values:
          doubles: "2229312"
      - name: media.audioOut.bandwidthErrors
        values:
          doubles: "0"
      - name: media.audioOut.buffers
        values:
          doubles: "0"
      - name: media.audioOut.bursts
        values:
          doubles: "1"
      - name: media.audioOut.clock.origin
        values:
          doubles: "219"
      - name: media.audioOut.clock.period
        values:
          doubles: "143"
      - name: media.audioOut.flags
        values:
          doubles: "0"
      - name: media.audioOut.format
        values:
          doubles: "1879048192"
      - name: media.audioOut.hasPlayed
        values:
          doubles: "1"
      - name: media.audioOut.isHalted
        values:
          doubles: "0"
      - name: media.audioOut.itemBytes
        values:
          doubles: "4"
      - name: media.audioOut.itemsLeft
        values:
          doubles: "48"
      - name: media.audioOut.longestWait
        values:
          doubles: "20"
      - name: media.audioOut.missedDeadlines
        values:
          doubles: "0"
      - name: media.audioOut.position
        values:
          doubles: "17"
      - name: media.audioOut.recent
        values:
          doubles: 0*512
      - name: media.audioOut.registers
        values:
          doubles: 0 1879048192 0*3 2229248 2229504 64 0*24
      - name: media.clock
        values:
          doubles: "143"
      - name: media.highway.alarms
        values:
          doubles: Infinity*7
      - name: media.highway.arbiter.credits
        values:
          doubles: 0*6
      - name: media.highway.arbiter.raises
        values:
          doubles: "0"
      - name: media.highway.arbiter.weights
        values:
          doubles: "0"
      - name: media.highway.requests
        values:
          doubles: Infinity 1664 Infinity 1675 Infinity 2469 2507
      - name: media.highway.time
        values:
          doubles: "912"
      - name: media.icp.bandwidthErrors
        values:
          doubles: "0"
      - name: media.icp.buffers
        values:
          doubles: "0"
      - name: media.icp.bursts
        values:
          doubles: "0"
      - name: media.icp.burstsLeft
        values:
          doubles: "0"
      - name: media.icp.coefficients
        values:
          doubles: 0*160
      - name: media.icp.filteredAt
        values:
          doubles: "0"
      - name: media.icp.flags
        values:
          doubles: "0"
      - name: media.icp.isBusy
        values:
          doubles: "0"
      - name: media.icp.line
        values:
          doubles: "0"
      - name: media.icp.longestWait
        values:
          doubles: "0"
      - name: media.icp.missedDeadlines
        values:
          doubles: "0"
      - name: media.icp.registers
        values:
          doubles: 0*32
      - name: media.icp.routine
        values:
          doubles: "0"
      - name: media.icp.shareCycles
        values:
          doubles: "0"
      - name: media.icp.table
        values:
          doubles: 0*32
      - name: media.videoIn.active
        values:
          doubles: "1"
      - name: media.videoIn.address
        values:
          doubles: "2228288"
      - name: media.videoIn.bandwidthErrors
        values:
          doubles: "0"
      - name: media.videoIn.bufferMode
        values:
          doubles: "0"
      - name: media.videoIn.buffers
        values:
          doubles: "0"
      - name: media.videoIn.bursts
        values:
          doubles: "1"
      - name: media.videoIn.clock.origin
        values:
          doubles: "86"
      - name: media.videoIn.clock.period
        values:
          doubles: "12.413194444444445"
      - name: media.videoIn.end
        values:
          doubles: "768"
      - name: media.videoIn.flags
        values:
          doubles: "0"
      - name: media.videoIn.isHalted
        values:
          doubles: "0"
      - name: media.videoIn.itemBytes
        values:
          doubles: "1"
      - name: media.videoIn.itemsLeft
        values:
          doubles: "448"
      - name: media.videoIn.longestWait
        values:
          doubles: "31"
      - name: media.videoIn.missedDeadlines
        values:
          doubles: "0"
      - name: media.videoIn.position
        values:
          doubles: "64"
      - name: media.videoIn.registers
        values:
          doubles: 0 1073741824 0*3 2228224 2228736 512 0*24
      - name: media.videoOut.active
        values:
          doubles: "1"
      - name: media.videoOut.address
        values:
          doubles: "2228352"
      - name: media.videoOut.bandwidthErrors
        values:
          doubles: "0"
      - name: media.videoOut.buffers
        values:
          doubles: "0"
      - name: media.videoOut.burst
        values:
          doubles: "0"
      - name: media.videoOut.bursts
        values:
          doubles: "2"
      - name: media.videoOut.chromaShift
        values:
          doubles: "0"
      - name: media.videoOut.clock.origin
        values:
          doubles: "128"
      - name: media.videoOut.clock.period
        values:
          doubles: "11.999999910593033"
      - name: media.videoOut.field
        values:
          doubles: "0"
      - name: media.videoOut.fields
        values:
          doubles: "1"
      - name: media.videoOut.firstPixel
        values:
          doubles: "0"
      - name: media.videoOut.flags
        values:
          doubles: "0"
      - name: media.videoOut.frameLines
        values:
          doubles: "0"
      - name: media.videoOut.frameStart
        values:
          doubles: "0"
      - name: media.videoOut.height
        values:
          doubles: "0"
      - name: media.videoOut.isHalted
        values:
          doubles: "0"
      - name: media.videoOut.isWhole
        values:
          doubles: "1"
      - name: media.videoOut.itemBytes
        values:
          doubles: "1"
      - name: media.videoOut.itemsLeft
        values:
          doubles: "384"
      - name: media.videoOut.line
        values:
          doubles: "0"
      - name: media.videoOut.lineClocks
        values:
          doubles: "0"
      - name: media.videoOut.longestWait
        values:
          doubles: "36"
      - name: media.videoOut.missedDeadlines
        values:
          doubles: "0"
      - name: media.videoOut.offsets
        values:
          doubles: 0*3
      - name: media.videoOut.phase
        values:
          doubles: "0"
      - name: media.videoOut.planes
        values:
          doubles: ""
      - name: media.videoOut.pointers
        values:
          doubles: 0*3
      - name: media.videoOut.position
        values:
          doubles: "192"
      - name: media.videoOut.registers
        values:
          doubles: 0 1073741824 2187251864 0*7 2228224 2228736 512 0*19
      - name: media.videoOut.width
        values:
          doubles: "0"
      - name: media.xio.bandwidthErrors
        values:
          doubles: "0"
      - name: media.xio.buffers
        values:
          doubles: "0"
      - name: media.xio.bursts
        values:
          doubles: "0"
      - name: media.xio.bytesLeft
        values:
          doubles: "0"
      - name: media.xio.destination
        values:
          doubles: "0"
      - name: media.xio.flags
        values:
          doubles: "0"
      - name: media.xio.isBusy
        values:
          doubles: "0"
      - name: media.xio.longestWait
        values:
          doubles: "0"
      - name: media.xio.missedDeadlines
        values:
          doubles: "0"
      - name: media.xio.registers
        values:
          doubles: 0*32
      - name: media.xio.source
        values:
          doubles: "0"
      - name: missingBytes
        values:
          doubles: 0*1024
      - name: prefetch
        values:
          doubles: 0*10 4294967295 64 0
      - name: sdram
        values:
          doubles: 1623 1581 1604 0 544 -1*3
      - name: stalls
        values:
          doubles: 210 0 721 0*7 34
      - name: time
        values:
          doubles: 5000 0*2
      - name: timers
        values:
          doubles: 0*16
      - name: underlyingBytes
        values:
          doubles: 50462976 117835012 185207048 252579084 319951120 387323156 454695192 522067228 589439264
            656811300 724183336 791555372 858927408 926299444 993671480 1061043516 0*1008
      - name: units
        values:
          doubles: 51 1985 395 401 0*6 395 411 0*9
      - name: writeBuffer
        values:
          doubles: 0*4
      - name: writes
        values:
          doubles: ""
    pages:
      - address: 2228224
        bytes:
          numbers: 207 113 139 108 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30
            31 143 175 51 201 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58
            59 60 61 62 63 61 32 188 129 0*28 173 79 95 18 0*28 34 102 115 108 0*28 215 73 218 164
            0*28 151 166 76 106 0*28 184 198 25 216 0*28 64 120 255 15 0*28 131 223 87 99 0*28 142
            32 255 117 0*28 246 159 35 57 0*28 77 135 222 103 0*28 53 210 126 12 0*28 156 155 253 23
            0*28 186 132 152 118 0*28 167 143 186 153 0*28 98 99 129 108 0*28 127 55 190 227 0*28
            132 57 236 131 0*28 88 165 44 21 0*28 175 218 84 141 0*28 117 130 222 65 0*28 248 108
            113 59 0*28 255 240 213 254 0*28 144 60 174 107 0*28 50 237 9 148 0*28 102 143 21 219
            0*28 139 232 153 137 0*28 164 251 70 94 0*28 195 40 200 111 0*28 30 146 58 231 0*28 224
            16 73 76 0*28 55 70 212 200 0*28 223 51 16 154 0*28 17 77 248 85 0*28 245 150 152 253
            0*28 151 79 161 201 0*28 154 211 10 44 0*28 42 202 225 50 0*28 118 199 158 233 0*28 96
            115 224 238 0*28 247 255 145 223 0*28 82 18 237 105 0*28 2 244 151 248 0*28 59 135 209
            135 0*28 172 57 165 154 0*28 114 166 162 104 0*28 133 75 31 248 0*28 18 154 175 197 0*28
            20 82 169 51 0*28 48 84 64 129 0*28 9 239 125 121 0*28 87 4 128 70 0*28 182 56 250 224
            0*28 18 90 151 49 0*28 133 228 239 162 0*28 194 81 143 252 0*28 15 67 43 15 0*28 131 107
            104 209 0*28 234 187 28 204 0*28 231 85 130 22 0*28 240 79 151 0*29 199 158 77 51 0*2076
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
    connections:
      - pin: videoIn
        path: in.y4m
        size: 807
        fingerprint: aed0877de68c786e4f700cfe2c5648c4415ab5563bf468c2a63ffe820ab6845d
      - pin: audioIn
        path: in.wav
        size: 556
        fingerprint: cd13c7a29125b79ad45352200d4e02d836975db52715268eadf2047ea598a0ec
      - pin: videoOut
        path: out.raw
        size: 128
        fingerprint: ""
      - pin: audioOut
        path: out.wav
        size: 108
        fingerprint: ""
