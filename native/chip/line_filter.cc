#include "chip/line_filter.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <stdexcept>
#include <utility>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace pelsim {
namespace {

constexpr int kPrecision = 9;
constexpr int32_t kHalf = 1 << (kPrecision - 1);

uint8_t Narrowed(int32_t sum) {
  return static_cast<uint8_t>(std::clamp(sum >> kPrecision, 0, 255));
}

bool IsInMemory(int64_t address, size_t size, const MemorySystem& system) {
  return address >= 0 && address + size <= system.settings().memory_size;
}

#ifdef __SSE2__
// Makes 16 outputs, each from the 8 bytes at its start and 8 weights.
void SumWindows(const uint8_t* row, const Word* starts, const int16_t* weights, uint8_t* made) {
  const auto one = [&](size_t output) {
    const __m128i bytes = _mm_loadl_epi64(reinterpret_cast<const __m128i*>(row + starts[output]));
    const __m128i factors = _mm_loadu_si128(reinterpret_cast<const __m128i*>(weights) + output);
    return _mm_madd_epi16(_mm_unpacklo_epi8(bytes, _mm_setzero_si128()), factors);
  };
  const auto merged = [](__m128i a, __m128i b) {
    return _mm_add_epi32(_mm_unpacklo_epi32(a, b), _mm_unpackhi_epi32(a, b));
  };
  const auto four = [&](size_t first) {
    const __m128i sums =
        merged(merged(one(first), one(first + 2)), merged(one(first + 1), one(first + 3)));
    return _mm_srai_epi32(_mm_add_epi32(sums, _mm_set1_epi32(kHalf)), kPrecision);
  };
  const __m128i bytes =
      _mm_packus_epi16(_mm_packs_epi32(four(0), four(4)), _mm_packs_epi32(four(8), four(12)));
  _mm_storeu_si128(reinterpret_cast<__m128i*>(made), bytes);
}
#endif

}  // namespace

LineFilter::LineFilter(FilterSettings settings)
    : settings_(std::move(settings)), made_((settings_.width + kGroup - 1) / kGroup * kGroup) {
  const std::vector<Word>& taps = settings_.taps;
  const std::vector<Word>& phases = settings_.phases;
  const uint64_t last_phase = phases.empty() ? 0 : *std::max_element(phases.begin(), phases.end());
  if (phases.empty() || taps.size() != kTaps * phases.size() ||
      last_phase + kTaps > settings_.coefficients.size() ||
      (!settings_.is_vertical && phases.size() != settings_.width)) {
    throw std::invalid_argument("malformed filter");
  }
  if (settings_.is_vertical) return;
  reach_ = uint64_t{*std::max_element(taps.begin(), taps.end())} + kWindow;
  weights_.resize(kWindow * settings_.width);
  is_in_windows_.resize(made_.size() / kGroup, true);
  for (size_t output = 0; output < settings_.width; output++) {
    for (size_t tap = 0; tap < kTaps; tap++) {
      // At an edge several taps read one input, and their weights add up.
      const Word place = taps[kTaps * output + tap] - taps[kTaps * output];
      int16_t& weight = weights_[kWindow * output + place % kWindow];
      const int32_t sum = weight + Weight(output, tap);
      weight = static_cast<int16_t>(sum);
      if (place >= kWindow || weight != sum) is_in_windows_[output / kGroup] = false;
    }
    starts_.push_back(taps[kTaps * output]);
  }
  weights_.resize(kWindow * made_.size());
  starts_.resize(made_.size());
}

bool LineFilter::Make(Word line, MemorySystem& system) {
  const int64_t target = settings_.output + settings_.output_offset * line;
  if (!IsInMemory(target, settings_.width, system) || !system.IsWritable(target, settings_.width)) {
    return false;
  }
  if (!(settings_.is_vertical ? Down(line, system) : Across(line, system))) return false;
  std::memcpy(system.memory() + target, made_.data(), settings_.width);
  system.HostWrote(target, settings_.width);
  return true;
}

bool LineFilter::Across(Word line, const MemorySystem& system) {
  if (!IsInMemory(RowAt(line), reach_, system)) return false;
  const uint8_t* row = system.memory() + RowAt(line);
  for (size_t first = 0; first < settings_.width; first += kGroup) {
#ifdef __SSE2__
    if (is_in_windows_[first / kGroup]) {
      SumWindows(row, &starts_[first], &weights_[kWindow * first], &made_[first]);
      continue;
    }
#endif
    for (size_t output = first; output < std::min<size_t>(first + kGroup, settings_.width);
         output++) {
      int32_t sum = kHalf;
      for (size_t tap = 0; tap < kTaps; tap++) {
        sum += Weight(output, tap) * row[settings_.taps[kTaps * output + tap]];
      }
      made_[output] = Narrowed(sum);
    }
  }
  return true;
}

bool LineFilter::Down(Word line, const MemorySystem& system) {
  if (line >= settings_.phases.size()) return false;
  std::array<const uint8_t*, kTaps> rows{};
  std::array<int16_t, kTaps> weights{};
  for (size_t tap = 0; tap < kTaps; tap++) {
    const int64_t address = RowAt(settings_.taps[kTaps * line + tap]);
    if (!IsInMemory(address, made_.size(), system)) return false;
    rows[tap] = system.memory() + address;
    weights[tap] = Weight(line, tap);
  }
  for (size_t first = 0; first < made_.size(); first += kGroup) {
    std::array<uint8_t, kGroup> group;
    for (size_t lane = 0; lane < kGroup; lane++) {
      const auto term = [&](size_t tap) { return weights[tap] * int16_t{rows[tap][first + lane]}; };
      group[lane] = Narrowed(kHalf + term(0) + term(1) + term(2) + term(3) + term(4));
    }
    std::memcpy(&made_[first], group.data(), kGroup);
  }
  return true;
}

}  // namespace pelsim
