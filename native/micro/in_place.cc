#include "micro/in_place.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <type_traits>

namespace pelsim {
namespace {

constexpr Word kSingleNan = 0x7fc00000;
constexpr uint64_t kDoubleNan = 0x7ff8000000000000;

template <typename To, typename From>
To BitCast(From from) {
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

// A single in one cell.
struct Lane {
  using Number = float;
  using Bits = Word;
  static constexpr Bits kNan = kSingleNan;
  static Bits Load(const Word* from) { return from[0]; }
  static void Store(Word* to, Bits bits) { to[0] = bits; }
};

struct Single : Lane {
  static Bits Load(const Word* from) { return from[1] == ~Word{0} ? from[0] : kNan; }
  static void Store(Word* to, Bits bits) {
    to[0] = bits;
    to[1] = ~Word{0};
  }
};

struct Double {
  using Number = double;
  using Bits = uint64_t;
  static constexpr Bits kNan = kDoubleNan;
  static Bits Load(const Word* from) { return (Bits{from[1]} << 32) | from[0]; }
  static void Store(Word* to, Bits bits) {
    to[0] = static_cast<Word>(bits);
    to[1] = static_cast<Word>(bits >> 32);
  }
};

// The host's rounding mode is left as it is, to nearest.
double Nearest(double x) { return std::nearbyint(x); }
double TowardZero(double x) { return std::trunc(x); }
double Down(double x) { return std::floor(x); }
double Up(double x) { return std::ceil(x); }
double Away(double x) { return std::round(x); }

template <typename Format>
struct Functions {
  using Number = typename Format::Number;
  using Bits = typename Format::Bits;
  using In = const Word*;
  static constexpr Bits kSign = Bits{1} << (8 * sizeof(Bits) - 1);

  static Number Read(In from) { return BitCast<Number>(Format::Load(from)); }
  static void Write(Word* to, Number value) {
    Format::Store(to, std::isnan(value) ? Format::kNan : BitCast<Bits>(value));
  }

  template <bool kGreater>
  static void Choose(Word* to, In a, In b, In /*unused*/) {
    const Number x = Read(a);
    const Number y = Read(b);
    const bool is_less = x < y || (x == y && std::signbit(x));
    Write(to, std::isnan(y) || (!std::isnan(x) && is_less != kGreater) ? x : y);
  }

  static void WithSign(Word* to, In a, Bits sign) {
    Format::Store(to, (Format::Load(a) & ~kSign) | (sign & kSign));
  }

  static void Class(Word* to, In a, In /*unused*/, In /*unused*/) {
    const Number x = Read(a);
    const int rank = std::isinf(x) ? 3 : std::isnormal(x) ? 2 : x != 0;
    const bool is_quiet = (Format::Load(a) & Format::kNan) == Format::kNan;
    *to = std::isnan(x) ? 256U << is_quiet : std::signbit(x) ? 8U >> rank : 16U << rank;
  }

  template <typename Integer, double (*kWhole)(double)>
  static void ToInteger(Word* to, In a, In /*unused*/, In /*unused*/) {
    constexpr double kLeast = std::numeric_limits<Integer>::min();
    constexpr double kGreatest = std::numeric_limits<Integer>::max();
    const double x = Read(a);
    *to = static_cast<Integer>(x < kGreatest ? std::max(kWhole(x), kLeast) : kGreatest);
  }

  template <typename Integer>
  static void AddConversions(std::vector<InPlaceOperation>& all, const std::string& prefix) {
    all.push_back({prefix + "nearest", ToInteger<Integer, Nearest>});
    all.push_back({prefix + "towardZero", ToInteger<Integer, TowardZero>});
    all.push_back({prefix + "down", ToInteger<Integer, Down>});
    all.push_back({prefix + "up", ToInteger<Integer, Up>});
    all.push_back({prefix + "away", ToInteger<Integer, Away>});
  }

  static void AddTo(std::vector<InPlaceOperation>& all, const std::string& prefix) {
    using Other = Functions<std::conditional_t<std::is_same_v<Format, Double>, Single, Double>>;
    using Out = Word*;
    const InPlaceOperation kinds[] = {
        {"add", [](Out to, In a, In b, In) { Write(to, Read(a) + Read(b)); }},
        {"sub", [](Out to, In a, In b, In) { Write(to, Read(a) - Read(b)); }},
        {"mul", [](Out to, In a, In b, In) { Write(to, Read(a) * Read(b)); }},
        {"div", [](Out to, In a, In b, In) { Write(to, Read(a) / Read(b)); }},
        {"sqrt", [](Out to, In a, In, In) { Write(to, std::sqrt(Read(a))); }},
        {"min", Choose<false>},
        {"max", Choose<true>},
        {"madd", [](Out to, In a, In b, In c) { Write(to, std::fma(Read(a), Read(b), Read(c))); }},
        {"msub", [](Out to, In a, In b, In c) { Write(to, std::fma(Read(a), Read(b), -Read(c))); }},
        {"nmsub",
         [](Out to, In a, In b, In c) { Write(to, std::fma(-Read(a), Read(b), Read(c))); }},
        {"nmadd",
         [](Out to, In a, In b, In c) { Write(to, std::fma(-Read(a), Read(b), -Read(c))); }},
        {"sgnj", [](Out to, In a, In b, In) { WithSign(to, a, Format::Load(b)); }},
        {"sgnjn", [](Out to, In a, In b, In) { WithSign(to, a, ~Format::Load(b)); }},
        {"sgnjx",
         [](Out to, In a, In b, In) { WithSign(to, a, Format::Load(a) ^ Format::Load(b)); }},
        {"eq", [](Out to, In a, In b, In) { *to = Read(a) == Read(b); }},
        {"lt", [](Out to, In a, In b, In) { *to = Read(a) < Read(b); }},
        {"le", [](Out to, In a, In b, In) { *to = Read(a) <= Read(b); }},
        {"class", Class},
        {"fromSigned", [](Out to, In a, In, In) { Write(to, static_cast<Number>(Signed(*a))); }},
        {"fromUnsigned", [](Out to, In a, In, In) { Write(to, static_cast<Number>(*a)); }},
        {"fromOther", [](Out to, In a, In, In) { Write(to, static_cast<Number>(Other::Read(a))); }},
    };
    for (const InPlaceOperation& kind : kinds) all.push_back({prefix + kind.name, kind.function});
    AddConversions<int32_t>(all, prefix + "toSigned.");
    AddConversions<uint32_t>(all, prefix + "toUnsigned.");
  }
};

// In 64 bits, the least word over -1 does not overflow.
template <typename Integer, bool kRemainder>
void Divide(Word* to, const Word* a, const Word* b, const Word* /*unused*/) {
  const int64_t x = static_cast<Integer>(*a);
  const int64_t y = static_cast<Integer>(*b);
  if (y == 0) {
    *to = kRemainder ? *a : ~Word{0};
  } else {
    *to = static_cast<Word>(kRemainder ? x % y : x / y);
  }
}

std::vector<InPlaceOperation> ListOperations() {
  std::vector<InPlaceOperation> all = {
      {"word.div", Divide<int32_t, false>},
      {"word.divu", Divide<uint32_t, false>},
      {"word.rem", Divide<int32_t, true>},
      {"word.remu", Divide<uint32_t, true>},
  };
  Functions<Lane>::AddTo(all, "lane.");
  Functions<Single>::AddTo(all, "single.");
  Functions<Double>::AddTo(all, "double.");
  return all;
}

}  // namespace

const std::vector<InPlaceOperation>& InPlaceOperations() {
  static const std::vector<InPlaceOperation> all = ListOperations();
  return all;
}

}  // namespace pelsim
