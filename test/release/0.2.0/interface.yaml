exports of pelsim: Kernel PelsimError build loadImage presetNames profile resolveMachine resume run
  saveImage Counters EngineName ErrorCode Image Code KernelBuildOptions KernelFunction Operand
  Variable Word Machine MachineOptions Settings Profile GuestFault CheckpointOptions Progress
  ResumeOptions RunOptions RegionCounters RunResult Statistics BuildOptions Kernel.data
  Kernel.reserve Kernel.function Kernel.main Kernel.build
exports of pelsim/hardware: Circuit HIGH LOW Simulator add carryOut choose constant countCells
  decode depthOf memory reduceRows rippleAdd select split unitNetlist verilogOf State Bus Netlist
  Wire SimulatorOptions Circuit.input Circuit.flag Circuit.output Circuit.part Circuit.not
  Circuit.and Circuit.or Circuit.xor Circuit.mux Circuit.count Circuit.counter Circuit.state
  Circuit.register Circuit.noteTree Circuit.finish Simulator.set Simulator.get Simulator.words
  Simulator.cycle Simulator.reset
exports of pelsim/operations: absDiff add addSat and andNot apply avg bytes clamp eq ge gt halves
  lookup max min mul mulHigh mulSat ne or select shl shr signedHigh signedLow sub subSat
  unsignedHigh unsignedLow xor Value Design OwnOperation
exports of pelsim/spu: SpuKernel Code Operand Vector SpuDataOptions SpuKernel.data SpuKernel.reserve
  SpuKernel.function SpuKernel.main SpuKernel.assembly SpuKernel.build
pelsim run: -I -D -O -l --cflag --clang --no-cache -m --machine -s --set --profile --report --pprof
  --perfetto --trace --memory-trace --trace-window --video-in --video-out --audio-in --audio-out
  --xio-rom --pci-out --checkpoint --checkpoint-at --checkpoint-every --engine --dir --max-cycles
  --stats -q --quiet --env
pelsim build: -o --output -I -D -O -l --cflag --clang --no-cache -m --machine -s --set
pelsim resume: -m --machine -s --set --profile --report --pprof --perfetto --trace --memory-trace
  --trace-window --video-in --video-out --audio-in --audio-out --xio-rom --pci-out --checkpoint
  --checkpoint-at --checkpoint-every --engine --dir --max-cycles --stats -q --quiet --folder
pelsim profile: --by --sort --top --function --report --pprof --perfetto
pelsim diff: --top --json
pelsim debug: -I -D -O -l --cflag --clang --no-cache -m --machine -s --set -x --execute --resume
  --stdin --dir --max-cycles --engine
pelsim sweep: -m --machine -s --set --args --file --stdin --max-cycles -I -D -O -l --cflag --clang
  --no-cache -o --output -j --jobs --shard --queue --engine -q --quiet
pelsim worker: --queue -j --jobs --engine
pelsim disasm: -I -D -O -l --cflag --clang --no-cache -m --machine -s --set --raw --transposed --base --start
pelsim reproduce: --list --json --markdown --stream --picture --clip -s --set --engine -j --jobs -q --quiet
pelsim unit: ""
pelsim unit list: --json
pelsim unit describe: -s --set --small --json
pelsim unit eval: -s --set --small --json --engine
pelsim unit verify: -s --set --small --mode --cases --seed --break --all-products --json --engine
pelsim unit verilog: -s --set --small -o --output --cases --seed --bench
pelsim unit vcd: -s --set --small -o --output --cases --seed --wires
pelsim unit multiply: --json --engine --format --scale --dense-unit -o --output
pelsim unit filter: --json --engine -o --output
pelsim unit search: --json --engine --unit --range --frames -o --output
pelsim raster: -o --output --size --rotate --zoom --cull --json --engine
pelsim machines: -s --set --keys --json --schema
pelsim header: -m --machine -s --set
pelsim vld: --width --outputs
pelsim apps: ""
pelsim doctor: ""
TriMedia settings: isa clock voltage writeBacks unalignedAccess mediaUnits icache.size icache.ways
  icache.line icache.replacement icache.chunkStall dcache.size dcache.ways dcache.line
  dcache.replacement dcache.writeMiss dcache.writeBuffer dcache.prefetch dcache.prefetchQueue
  dcache.bankConflicts memory.size memory.clock memory.doubleRate memory.width memory.cas
  memory.activate memory.precharge memory.banks memory.row memory.overhead memory.delay operations
  rfu.designs rfu.contexts rfu.cells rfu.rams rfu.bits rfu.setLatency rfu.activateLatency
  units.const.slots units.const.latency units.const.recovery units.alu.slots units.alu.latency
  units.alu.recovery units.shifter.slots units.shifter.latency units.shifter.recovery
  units.branch.slots units.branch.latency units.branch.recovery units.dspalu.slots
  units.dspalu.latency units.dspalu.recovery units.mul.slots units.mul.latency units.mul.recovery
  units.falu.slots units.falu.latency units.falu.recovery units.fmul.slots units.fmul.latency
  units.fmul.recovery units.fcomp.slots units.fcomp.latency units.fcomp.recovery units.ftough.slots
  units.ftough.latency units.ftough.recovery units.load.slots units.load.latency units.load.recovery
  units.store.slots units.store.latency units.store.recovery units.cache.slots units.cache.latency
  units.cache.recovery units.loadFrac.slots units.loadFrac.latency units.loadFrac.recovery
  units.superAlu.slots units.superAlu.latency units.superAlu.recovery units.superDspalu.slots
  units.superDspalu.latency units.superDspalu.recovery units.superMul.slots units.superMul.latency
  units.superMul.recovery units.superCabac.slots units.superCabac.latency units.superCabac.recovery
  units.superLoad.slots units.superLoad.latency units.superLoad.recovery
TriMedia counters: icacheMiss fetchChunk dcacheReadMiss dcacheWriteMiss prefetchWait copyBack
  bankConflict writeBufferFull storeToLoad cacheControl mmio loads stores icacheMisses
  dcacheReadMisses dcacheMerges dcacheWriteMisses copyBacks prefetches latePrefetches memoryReads
  rowMisses
SPU settings: isa clock localStore memory.size issue.model issue.rate branch.penalty
  branch.hintDistance branch.hintLatency dma.latency dma.bandwidth dma.queue extensions.lds
  extensions.as2ve extensions.clip extensions.satPack extensions.asp extensions.swapoe
  extensions.sfxsh extensions.mpytr extensions.mpyByte extensions.idct8 extensions.idct4
  extensions.unaligned latency.fixed latency.shift latency.byte latency.float latency.multiply
  latency.shuffle latency.load latency.channel latency.branch latency.lds latency.as2ve latency.clip
  latency.satPack latency.asp latency.swapoe latency.sfxsh latency.mpytr latency.mpyByte
  latency.idct8 latency.idct4 latency.unaligned
SPU counters: dependence branchMiss hintWait dmaWait dmaQueueFull paired loads stores branches
  branchMisses dmaTransfers dmaBytes
superscalar settings: isa clock issue.width issue.window issue.memoryQueue branch.counters
  branch.targets branch.returnStack branch.penalty count.alu count.multiplier count.floatAdder
  count.floatMultiplier count.visAdder count.visMultiplier count.sse latency.multiply
  recovery.multiply latency.divide recovery.divide latency.floatAdd recovery.floatAdd
  latency.floatMultiply recovery.floatMultiply latency.floatDivide recovery.floatDivide
  latency.floatRoot recovery.floatRoot latency.visMultiply recovery.visMultiply dcache.size
  dcache.ways dcache.line dcache.latency dcache.ports dcache.misses l2.size l2.ways l2.line
  l2.latency memory.size memory.kind memory.clock memory.width memory.cas memory.activate
  memory.precharge memory.banks memory.row memory.delay stream.width stream.loadQueue
  stream.storeQueue stream.buffer stream.rowBubble
superscalar counters: frontEnd branchMiss unitBusy latency dcacheReadMiss dcacheWriteMiss streaming
  streamWait loads stores branches branchMisses forwardedLoads dcacheReadMisses dcacheWriteMisses
  copyBacks memoryReads memoryWrites rowMisses streamUnits traps
presets: tm3270 tm3260 pnx1300 cpu64 cpu64-rfu spu sarc superscalar superscalar-vis superscalar-sse
  superscalar-csi
applications: h264dec idct jpegdec jpegenc media-kernels motion mpeg2dec mpeg2enc mpeg2enc-kernels
  sarc suite television upconvert
headers: custom_defs.h mmio.h tmCache.h tmInterrupts.h tmNxTypes.h tmml.h ops/custom_defs.h
  ops/custom_ops.h pelsim/mmio.h pelsim/operations.h pelsim/region.h superscalar/csi.h
  superscalar/inline.h superscalar/sse.h superscalar/traps.h superscalar/vis.h tm1/tmInterrupts.h
  tm1/tmProcessor.h tmlib/dprintf.h tmlib/tmlibc.h pelsim/tables/jpeg_huffman.h
