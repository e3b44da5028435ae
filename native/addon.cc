// The one file that touches N-API. ts/engine/addon.ts describes what it exports.

#include <napi.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>
#include <optional>
#include <stdexcept>

#include "blocks/runner.h"
#include "chip/highway.h"
#include "netlist/evaluator.h"
#include "superscalar/core.h"

namespace pelsim {
namespace {

// Changes with the exports or the block format, so that a stale build is not loaded.
constexpr int kInterfaceVersion = 4;

double NumberOf(const Napi::Value& value) { return value.As<Napi::Number>().DoubleValue(); }
int IntegerOf(const Napi::Value& value) { return value.As<Napi::Number>().Int32Value(); }
Word WordOf(const Napi::Value& value) { return value.As<Napi::Number>().Uint32Value(); }
bool FlagOf(const Napi::Value& value) { return value.As<Napi::Boolean>().Value(); }

template <typename Numbers>
Napi::Float64Array ArrayOf(Napi::Env env, const Numbers& numbers) {
  auto array = Napi::Float64Array::New(env, numbers.size());
  std::transform(numbers.begin(), numbers.end(), array.Data(),
                 [](auto number) { return static_cast<double>(number); });
  return array;
}

std::vector<uint32_t> WordsOf(const Napi::Value& value) {
  const auto array = value.As<Napi::Int32Array>();
  return {array.Data(), array.Data() + array.ElementLength()};
}

Napi::Object ObjectOf(Napi::Env env, const Snapshot& snapshot) {
  auto saved = Napi::Object::New(env);
  for (const auto& [name, section] : snapshot) saved[name] = ArrayOf(env, section);
  return saved;
}

Snapshot SnapshotOf(const Napi::Value& value) {
  const auto from = value.As<Napi::Object>();
  const Napi::Array names = from.GetPropertyNames();
  Snapshot saved;
  for (uint32_t index = 0; index < names.Length(); index++) {
    const auto name = names.Get(index).As<Napi::String>();
    const auto section = from.Get(name).As<Napi::Float64Array>();
    saved[name].assign(section.Data(), section.Data() + section.ElementLength());
  }
  return saved;
}

DmaSettings DmaOf(const Napi::Object& from) {
  return {WordOf(from["queue"]),        IntegerOf(from["bandwidth"]), IntegerOf(from["latency"]),
          WordOf(from["localStore"]),   WordOf(from["mainStart"]),    WordOf(from["mainEnd"]),
          IntegerOf(from["firstCause"])};
}

FilterSettings FilterOf(const Napi::Object& from) {
  return {FlagOf(from["isVertical"]), WordsOf(from["taps"]),
          WordsOf(from["phases"]),    WordsOf(from["coefficients"]),
          WordOf(from["input"]),      IntegerOf(from["inputOffset"]),
          WordOf(from["output"]),     IntegerOf(from["outputOffset"]),
          WordOf(from["outputWidth"])};
}

CacheSettings CacheOf(const Napi::Value& value) {
  const auto cache = value.As<Napi::Object>();
  return {IntegerOf(cache["sets"]), IntegerOf(cache["ways"]), WordOf(cache["line"]),
          FlagOf(cache["hierarchical"]), IntegerOf(cache["transferCycles"])};
}

MemorySettings SettingsOf(const Napi::Object& from) {
  MemorySettings settings{};
  settings.memory_size = WordOf(from["memorySize"]);
  settings.upper_start = WordOf(from["upperStart"]);
  // A flat memory is reached by quad steps alone, and its caches lie idle.
  if (!from.Has("dcache")) {
    settings.icache = settings.dcache = {1, 1, 32, false, 0};
    settings.banks = settings.row = 1;
    return settings;
  }
  settings.icache = CacheOf(from["icache"]);
  settings.dcache = CacheOf(from["dcache"]);
  settings.fetch_on_write = FlagOf(from["fetchOnWrite"]);
  settings.write_buffer = IntegerOf(from["writeBuffer"]);
  settings.prefetch = FlagOf(from["prefetch"]);
  settings.prefetch_queue = WordOf(from["prefetchQueue"]);
  settings.move_cycles = IntegerOf(from["moveCycles"]);
  settings.allocate_cycles = IntegerOf(from["allocateCycles"]);
  settings.device_cycles = IntegerOf(from["deviceCycles"]);
  settings.delay_cycles = Whole(NumberOf(from["delayCycles"]));
  settings.row_cycles = IntegerOf(from["rowCycles"]);
  settings.overhead_cycles = IntegerOf(from["overheadCycles"]);
  settings.banks = WordOf(from["banks"]);
  settings.row = WordOf(from["row"]);
  settings.big_endian = FlagOf(from["bigEndian"]);
  settings.heap_start = WordOf(from["heapStart"]);
  settings.upper_end = WordOf(from["upperEnd"]);
  return settings;
}

class NativeMachine : public Napi::ObjectWrap<NativeMachine> {
 public:
  using Call = const Napi::CallbackInfo&;

  static Napi::Function Define(Napi::Env env) {
    return DefineClass(env, "NativeMachine",
                       {
                           InstanceMethod<&NativeMachine::AddBlock>("addBlock"),
                           InstanceMethod<&NativeMachine::Link>("link"),
                           InstanceMethod<&NativeMachine::Run>("run"),
                           InstanceMethod<&NativeMachine::Clear>("clear"),
                           InstanceMethod<&NativeMachine::ReadCell>("readCell"),
                           InstanceMethod<&NativeMachine::WriteCell>("writeCell"),
                           InstanceMethod<&NativeMachine::SetHeapEnd>("setHeapEnd"),
                           InstanceMethod<&NativeMachine::HostWrote>("hostWrote"),
                           InstanceMethod<&NativeMachine::ConnectChip>("connectChip"),
                           InstanceMethod<&NativeMachine::WakeChip>("wakeChip"),
                           InstanceMethod<&NativeMachine::ConnectHighway>("connectHighway"),
                           InstanceMethod<&NativeMachine::PlanCopies>("planCopies"),
                           InstanceMethod<&NativeMachine::PlanLines>("planLines"),
                           InstanceMethod<&NativeMachine::PlayHighway>("playHighway"),
                           InstanceMethod<&NativeMachine::ConnectDma>("connectDma"),
                           InstanceMethod<&NativeMachine::CatchUpDma>("catchUpDma"),
                           InstanceMethod<&NativeMachine::DmaCounts>("dmaCounts"),
                           InstanceMethod<&NativeMachine::SaveDma>("saveDma"),
                           InstanceMethod<&NativeMachine::RestoreDma>("restoreDma"),
                           InstanceMethod<&NativeMachine::SetClock>("setClock"),
                           InstanceMethod<&NativeMachine::UncountedStalls>("uncountedStalls"),
                           InstanceMethod<&NativeMachine::ReadCounts>("readCounts"),
                           InstanceMethod<&NativeMachine::ExitCounts>("exitCounts"),
                           InstanceMethod<&NativeMachine::StartProbe>("startProbe"),
                           InstanceMethod<&NativeMachine::DrainProbe>("drainProbe"),
                           InstanceMethod<&NativeMachine::Save>("save"),
                           InstanceMethod<&NativeMachine::Restore>("restore"),
                       });
  }

  explicit NativeMachine(Call call) : ObjectWrap(call) {
    const MemorySettings settings = SettingsOf(call[0].As<Napi::Object>());
    auto memory = call[1].As<Napi::Uint8Array>();
    if (memory.ByteLength() < settings.memory_size) throw std::range_error("memory is too small");
    memory_ = Napi::Persistent(memory);
    runner_ = std::make_unique<Runner>(settings, memory.Data(), WordOf(call[2]), WordOf(call[3]));
    // The collector must know, or it would let thousands of dropped machines pile up.
    Napi::MemoryManagement::AdjustExternalMemory(call.Env(), sizeof(Machine));
  }

  void Finalize(Napi::BasicEnv env) override {
    if (runner_) Napi::MemoryManagement::AdjustExternalMemory(env, -int64_t{sizeof(Machine)});
  }

 private:
  Machine& machine() { return runner_->machine(); }
  Timeline& timeline() { return machine().system.timeline(); }

  // A buffer that was transferred to another thread is no longer ours to touch.
  MemorySystem& system() {
    if (memory_.Value().ByteLength() == 0) throw std::logic_error("guest memory was detached");
    return machine().system;
  }

  // Translated code may be below this, so it uses the C interface, which throws nothing. A call
  // fails only in a thread that is being ended.
  void ServeChip() noexcept {
    napi_env env = serve_chip_.Env();
    napi_handle_scope scope = nullptr;
    napi_value serve = nullptr;
    napi_open_handle_scope(env, &scope);
    napi_get_reference_value(env, serve_chip_, &serve);
    napi_call_function(env, serve, serve, 0, nullptr, nullptr);
    napi_close_handle_scope(env, scope);
  }

  Word& CellAt(const Napi::Value& index) {
    if (WordOf(index) >= kFirstTemporary) throw std::range_error("no such cell");
    return machine().cells[WordOf(index)];
  }

  Napi::Value AddBlock(Call call) {
    const auto words = call[0].As<Napi::Int32Array>();
    const auto tallies = call[1].As<Napi::Int32Array>();
    const int block =
        runner_->AddBlock(words.Data(), words.ElementLength() / Runner::kStepWords, tallies.Data(),
                          tallies.ElementLength() / runner_->tallies().size());
    return Napi::Number::New(call.Env(), block);
  }

  void Link(Call call) { runner_->Link(IntegerOf(call[0]), WordOf(call[1]), IntegerOf(call[2])); }

  void Run(Call call) {
    auto outcome = call[2].As<Napi::Float64Array>();
    if (outcome.ElementLength() < 4) throw std::range_error("no room for the outcome");
    const Timeline& time = system().timeline();
    const int exit = runner_->Run(IntegerOf(call[0]), Whole(std::min(NumberOf(call[1]), 0x1p53)));
    outcome[0] = exit == kRefused ? -1 - runner_->refusing_block() : exit;
    outcome[1] = static_cast<double>(time.now);
    outcome[2] = exit == kRefused ? machine().refused_address : machine().target;
    outcome[3] = exit == kRefused ? machine().refused->pc : 0;
  }

  void Clear(Call /*unused*/) { runner_->Clear(); }
  Napi::Value ReadCell(Call call) { return Napi::Number::New(call.Env(), Signed(CellAt(call[0]))); }
  void WriteCell(Call call) { CellAt(call[0]) = WordOf(call[1]); }
  void SetHeapEnd(Call call) { machine().system.heap_end() = WordOf(call[0]); }
  void HostWrote(Call call) { system().HostWrote(WordOf(call[0]), WordOf(call[1])); }

  void ConnectChip(Call call) {
    auto signals = call[0].As<Napi::Float64Array>();
    if (signals.ElementLength() < ChipPort::kSignalCount) throw std::range_error("too few signals");
    signals_ = Napi::Persistent(signals);
    serve_chip_ = Napi::Weak(call[1].As<Napi::Function>());
    machine().system.chip().Connect(signals.Data(), [this] {
      if (!highway_ || !highway_->Serve()) ServeChip();
    });
  }

  void WakeChip(Call /*unused*/) { system().WakeChip(); }

  double* Shared(const Napi::Value& value, size_t length) {
    auto array = value.As<Napi::Float64Array>();
    if (array.ElementLength() < length) throw std::range_error("a shared array is too short");
    shared_.push_back(Napi::Persistent(array));
    return array.Data();
  }

  void ConnectHighway(Call call) {
    const auto from = call[0].As<Napi::Object>();
    highway_ = std::make_unique<Highway>(
        system(), Highway::Shared{Shared(from["requests"], Highway::kMasters),
                                  Shared(from["alarms"], Highway::kMasters),
                                  Shared(from["credits"], Highway::kMasters - 1),
                                  Shared(from["table"], Highway::kTableLength),
                                  NumberOf(from["burstCycles"]), NumberOf(from["delayCycles"])});
  }

  Highway& highway() {
    if (!highway_) throw std::logic_error("the highway is not connected");
    return *highway_;
  }

  void PlanCopies(Call call) {
    const Word master = WordOf(call[0]);
    const auto rows = call[1].As<Napi::Float64Array>();
    auto buffer = call[3].As<Napi::Uint8Array>();
    const size_t length = std::min<size_t>(WordOf(call[2]), rows.ElementLength());
    copy_buffers_.at(master) = Napi::Persistent(buffer);
    highway().PlanCopies(master, rows.Data(), length, buffer.Data(), buffer.ElementLength(),
                         FlagOf(call[4]));
  }

  void PlanLines(Call call) {
    std::optional<LineFilter> filter;
    if (call[3].IsObject()) filter.emplace(FilterOf(call[3].As<Napi::Object>()));
    highway().PlanLines(WordOf(call[0]), WordsOf(call[1]), NumberOf(call[2]), std::move(filter));
  }

  Napi::Value PlayHighway(Call call) {
    return Napi::Boolean::New(call.Env(), highway().Play(NumberOf(call[0]), FlagOf(call[1])));
  }

  void ConnectDma(Call call) { system().dma().Connect(DmaOf(call[0].As<Napi::Object>())); }
  Napi::Value DmaCounts(Call call) { return ArrayOf(call.Env(), system().dma().counts()); }
  Napi::Value SaveDma(Call call) { return ObjectOf(call.Env(), system().dma().Save()); }

  void SetCycle(const Napi::Value& cycle) {
    timeline().now = system().write_buffer().origin = Whole(NumberOf(cycle));
  }

  void CatchUpDma(Call call) {
    SetCycle(call[0]);
    system().dma().CatchUp();
  }

  void RestoreDma(Call call) {
    SetCycle(call[0]);
    system().dma().Restore(SnapshotOf(call[1]));
  }

  void SetClock(Call call) {
    machine().clock_mask = FlagOf(call[1]) ? 0 : -1;
    machine().clock_offset = Whole(NumberOf(call[0])) - (timeline().stalled & machine().clock_mask);
  }

  Napi::Value UncountedStalls(Call call) {
    return Napi::Number::New(call.Env(), static_cast<double>(timeline().now - machine().Clock(0)));
  }

  void ReadCounts(Call call) {
    auto counts = call[0].As<Napi::Float64Array>();
    runner_->Settle();
    size_t next = 0;
    const auto put = [&](const auto& numbers) {
      if (next + numbers.size() > counts.ElementLength()) throw std::range_error("no room");
      for (const int64_t number : numbers) counts[next++] = static_cast<double>(number);
    };
    put(timeline().stalls);
    put(timeline().events);
    put(runner_->tallies());
  }

  Napi::Value ExitCounts(Call call) {
    runner_->Settle();
    Section counts;
    for (const Exit& exit : runner_->exits()) Append(counts, exit.taken);
    return ArrayOf(call.Env(), counts);
  }

  void StartProbe(Call call) { machine().system.StartProbe(FlagOf(call[0])); }

  Napi::Value DrainProbe(Call call) {
    auto buffer = call[0].As<Napi::Float64Array>();
    auto& records = timeline().records;
    const size_t bytes = records.size() * sizeof(ProbeRecord);
    if (bytes > 0 && bytes <= buffer.ByteLength()) {
      std::memcpy(buffer.Data(), records.data(), bytes);
      records.clear();
    }
    return Napi::Number::From(call.Env(), bytes / sizeof(double));
  }

  Napi::Value Save(Call call) {
    runner_->Settle();
    return ObjectOf(call.Env(), system().Save());
  }

  void Restore(Call call) {
    const Snapshot saved = SnapshotOf(call[0]);
    runner_->Settle();
    std::fill(runner_->tallies().begin(), runner_->tallies().end(), 0);
    system().Restore(saved);
  }

  Napi::Reference<Napi::Uint8Array> memory_;
  Napi::Reference<Napi::Float64Array> signals_;
  Napi::FunctionReference serve_chip_;
  std::vector<Napi::Reference<Napi::Float64Array>> shared_;
  std::array<Napi::Reference<Napi::Uint8Array>, Highway::kMasters> copy_buffers_;
  std::unique_ptr<Runner> runner_;
  std::unique_ptr<Highway> highway_;
};

netlist::Program ProgramOf(const Napi::Object& from) {
  return {WordOf(from["slots"]), netlist::StepsOf(WordsOf(from["steps"])), WordsOf(from["inputs"]),
          WordsOf(from["outputs"]), WordsOf(from["registers"])};
}

class NativeNetlist : public Napi::ObjectWrap<NativeNetlist> {
 public:
  using Call = const Napi::CallbackInfo&;

  static Napi::Function Define(Napi::Env env) {
    return DefineClass(env, "NativeNetlist", {InstanceMethod<&NativeNetlist::Cycle>("cycle")});
  }

  explicit NativeNetlist(Call call) : ObjectWrap(call) {
    evaluator_ = std::make_unique<netlist::Evaluator>(ProgramOf(call[0].As<Napi::Object>()),
                                                      WordOf(call[1]), call[2].As<Napi::String>());
    Napi::MemoryManagement::AdjustExternalMemory(call.Env(), Bytes());
  }

  void Finalize(Napi::BasicEnv env) override {
    if (evaluator_) Napi::MemoryManagement::AdjustExternalMemory(env, -Bytes());
  }

 private:
  int64_t Bytes() const { return static_cast<int64_t>(evaluator_->scratch_bytes()); }

  static uint32_t* DataOf(const Napi::Value& value, size_t words) {
    auto array = value.As<Napi::Uint32Array>();
    if (array.ByteLength() != words * sizeof(uint32_t)) throw std::range_error("wrong length");
    return array.Data();
  }

  void Cycle(Call call) {
    evaluator_->RunCycle(DataOf(call[0], evaluator_->input_words()),
                         DataOf(call[1], evaluator_->output_words()),
                         DataOf(call[2], evaluator_->state_words()));
  }

  std::unique_ptr<netlist::Evaluator> evaluator_;
};

class NativeCore : public Napi::ObjectWrap<NativeCore> {
 public:
  using Call = const Napi::CallbackInfo&;

  static Napi::Function Define(Napi::Env env) {
    return DefineClass(
        env, "NativeCore",
        {InstanceMethod<&NativeCore::DefineInstruction>("define"),
         InstanceMethod<&NativeCore::Run>("run"), InstanceMethod<&NativeCore::Watch>("watch")});
  }

  explicit NativeCore(Call call) : ObjectWrap(call) {
    const auto from = call[0].As<Napi::Object>();
    const auto word = [&](const char* name) { return WordOf(from[name]); };
    superscalar::Settings settings{word("width"),
                                   word("window"),
                                   word("memoryQueue"),
                                   word("penalty"),
                                   {},
                                   word("sets"),
                                   word("ways"),
                                   word("line"),
                                   word("latency"),
                                   word("textStart"),
                                   word("instructions"),
                                   word("heapStart"),
                                   word("upperStart"),
                                   word("upperEnd")};
    const std::vector<Word> capacities = WordsOf(from["capacities"]);
    for (size_t index = 0; index < settings.capacities.size(); index++) {
      settings.capacities[index] = capacities.at(index);
    }

    const auto arrays = call[1].As<Napi::Object>();
    const auto bytes = [&](const char* name) { return Keep<uint8_t>(arrays[name]); };
    const auto words = [&](const char* name) { return Keep<Word>(arrays[name]); };
    const auto numbers = [&](const char* name) { return Keep<double>(arrays[name]); };
    const superscalar::State state{bytes("memory"),
                                   words("cells"),
                                   numbers("scalars"),
                                   numbers("stalls"),
                                   numbers("events"),
                                   numbers("units"),
                                   numbers("readyAt"),
                                   numbers("dispatches"),
                                   numbers("commits"),
                                   numbers("accessCommits"),
                                   numbers("stores"),
                                   numbers("bookedCycles"),
                                   bytes("bookings"),
                                   bytes("branchCounters"),
                                   words("branchTargets"),
                                   words("returns"),
                                   numbers("dcache.lines"),
                                   numbers("dcache.uses"),
                                   bytes("dcache.dirty"),
                                   numbers("dcache.arrivals"),
                                   {},
                                   {}};
    core_ = std::make_unique<superscalar::Core>(settings, state);
  }

 private:
  template <typename Item>
  static superscalar::Span<Item> SpanOf(const Napi::Value& value) {
    auto array = value.As<Napi::TypedArray>();
    auto* start = static_cast<uint8_t*>(array.ArrayBuffer().Data()) + array.ByteOffset();
    return {reinterpret_cast<Item*>(start), array.ByteLength() / sizeof(Item)};
  }

  template <typename Item>
  superscalar::Span<Item> Keep(const Napi::Value& value) {
    kept_.push_back(Napi::Persistent(value.As<Napi::TypedArray>()));
    return SpanOf<Item>(value);
  }

  void DefineInstruction(Call call) { core_->Define(WordOf(call[0]), SpanOf<Word>(call[1])); }
  void Watch(Call call) { core_->Watch(Keep<double>(call[0]), Keep<double>(call[1])); }

  // Of the arrays, only guest memory, the first, is ever seen by a program that could transfer it.
  void Run(Call call) {
    if (kept_[0].Value().ByteLength() == 0) throw std::logic_error("guest memory was detached");
    core_->Run(Whole(std::min(std::ceil(NumberOf(call[0])), 0x1p53)));
  }

  std::vector<Napi::Reference<Napi::TypedArray>> kept_;
  std::unique_ptr<superscalar::Core> core_;
};

Napi::Object Initialize(Napi::Env env, Napi::Object exports) {
  auto names = Napi::Array::New(env);
  for (const MicroOperation& operation : MicroOperations()) names[names.Length()] = operation.name;
  exports["version"] = kInterfaceVersion;
  exports["microNames"] = names;
  exports["canTranslate"] = CanTranslate();
  exports["NativeMachine"] = NativeMachine::Define(env);
  auto kernels = Napi::Array::New(env);
  for (const std::string& name : netlist::KernelNames()) kernels[kernels.Length()] = name;
  exports["netlistKernels"] = kernels;
  exports["NativeNetlist"] = NativeNetlist::Define(env);
  auto in_place = Napi::Array::New(env);
  for (const auto& operation : InPlaceOperations()) in_place[in_place.Length()] = operation.name;
  exports["inPlaceNames"] = in_place;
  exports["NativeCore"] = NativeCore::Define(env);
  return exports;
}

}  // namespace

NODE_API_MODULE(pelsim, Initialize)

}  // namespace pelsim
