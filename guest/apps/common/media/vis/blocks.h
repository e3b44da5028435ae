#include <superscalar/vis.h>

MEDIA_KERNEL void add_block(uint8_t* out, int stride, const int16_t* samples) {
  vis_set_scale(7);
  UNROLLED for (int y = 0; y < 8; y++, out += stride, samples += 8) {
    double row = vis_load(out);
    double left = vis_fpadd16(vis_widen(row, 0), vis_load(samples));
    double right = vis_fpadd16(vis_widen(row, 1), vis_load(samples + 4));
    vis_store(out, vis_pack_bytes(left, right));
  }
}

MEDIA_KERNEL void put_block(uint8_t* out, int stride, const int16_t* samples, int offset) {
  double offsets = vis_each16(offset);
  vis_set_scale(7);
  UNROLLED for (int y = 0; y < 8; y++, out += stride, samples += 8) {
    double left = vis_fpadd16(offsets, vis_load(samples));
    double right = vis_fpadd16(offsets, vis_load(samples + 4));
    vis_store(out, vis_pack_bytes(left, right));
  }
}

// The exclusive or of the coefficients. `any` gets the inclusive or of each plus 2048.
ALWAYS_INLINE double scan_block(const int16_t* coefficients, double* any) {
  double parity = vis_fzero();
  *any = vis_fzero();
  UNROLLED for (int i = 0; i < 64; i += 4) {
    double values = vis_load(coefficients + i);
    parity = vis_fxor(parity, values);
    *any = vis_for(*any, vis_fpadd16(values, vis_each16(2048)));
  }
  return parity;
}

MEDIA_KERNEL void saturate_block(int16_t* coefficients) {
  double any, parity = scan_block(coefficients, &any);
  if (vis_fcmpne16(vis_fand(any, vis_each16(0xf000)), vis_fzero())) {
    double least = vis_each16(-2048), greatest = vis_each16(2047);
    for (int i = 0; i < 64; i += 4) {
      double values = vis_load(coefficients + i);
      vis_pst16(least, coefficients + i, vis_fcmpgt16(least, values));
      vis_pst16(greatest, coefficients + i, vis_fcmpgt16(values, greatest));
    }
    parity = scan_block(coefficients, &any);
  }
  // 0x9669 has a 1 at each index with an even number of ones.
  coefficients[63] ^= 0x9669 >> vis_fcmpne16(vis_fand(parity, vis_each16(1)), vis_fzero()) & 1;
}

// The offset in the GSR says where among these words the 16 samples start.
ALWAYS_INLINE void load_sixteen(const uint8_t* words, double row[2]) {
  double middle = vis_load(words + 8);
  row[0] = vis_faligndata(vis_load(words), middle);
  row[1] = vis_faligndata(middle, vis_load(words + 16));
}

// It needs a scale of 2.
ALWAYS_INLINE double rounded_mean(double a, double b) {
  double low = vis_fpadd16(vis_fexpand(a, 0), vis_fexpand(b, 0));
  double high = vis_fpadd16(vis_fexpand(a, 1), vis_fexpand(b, 1));
  return vis_pack_bytes(vis_fpadd16(low, vis_each16(16)), vis_fpadd16(high, vis_each16(16)));
}

ALWAYS_INLINE int distance_at(const uint8_t* current, const uint8_t* reference, int stride,
                              int half, int limit) {
  double sums[2] = {vis_fzero(), vis_fzero()};
  int sum = 0;
  if (half) vis_set_scale(2);
  if (!half) reference = vis_alignaddr(reference, 0);
  NOT_UNROLLED for (int y = 0; y < 16 && sum < limit; y += 4) {
    UNROLLED for (int i = 0; i < 4; i++, current += stride, reference += stride) {
      double row[2], next[2];
      load_sixteen(half ? vis_alignaddr(reference, 0) : reference, row);
      if (half) load_sixteen(vis_alignaddr(reference, 1), next);
      UNROLLED for (int j = 0; j < 2; j++) {
        double predicted = half ? rounded_mean(row[j], next[j]) : row[j];
        sums[j] = vis_pdist(sums[j], vis_load(current + 8 * j), predicted);
      }
    }
    sum = (int)vis_low(vis_fpadd32(sums[0], sums[1]));
  }
  return smaller(sum, limit);
}

MEDIA_KERNEL int block_distance(const uint8_t* current, const uint8_t* reference, int stride,
                                int half, int limit) {
  return half ? distance_at(current, reference, stride, 1, limit)
              : distance_at(current, reference, stride, 0, limit);
}
