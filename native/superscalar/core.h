#pragma once

#include <array>
#include <memory>
#include <vector>

#include "micro/in_place.h"
#include "superscalar/state.h"

namespace pelsim::superscalar {

// Runs instructions that are given as micro-operations. It knows no instruction set.
class Core {
 public:
  // Throws if an array has the wrong length for the settings.
  Core(const Settings& settings, const State& state);

  void Define(Word pc, Span<Word> words);
  void Watch(Span<double> runs, Span<double> log);
  // Stops before an instruction that is not defined, or that would miss, fault or cross lines.
  void Run(int64_t limit);

 private:
  struct Action {
    void Run() const {
      if (function != nullptr) {
        *result = function(*operands[0], *operands[1], *operands[2]);
      } else {
        in_place(result, operands[0], operands[1], operands[2]);
      }
    }

    MicroFunction function = nullptr;
    InPlaceFunction in_place = nullptr;
    Word* result = nullptr;
    std::array<const Word*, 3> operands{};
    std::array<Word, 3> constants{};
  };

  struct Instruction {
    Timing timing{};
    std::vector<Action> actions;
  };

  static constexpr size_t kNoSlot = ~size_t{0};

  bool IsCode(Word address) const;
  Word* CellAt(Word index) const;
  size_t SlotFor(const Timing& timing, Word address, int64_t heap_end) const;

  const Settings settings_;
  State state_;
  int line_shift_ = 0;
  std::vector<std::unique_ptr<Instruction>> code_;
};

}  // namespace pelsim::superscalar
